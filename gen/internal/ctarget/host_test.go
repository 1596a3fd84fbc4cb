package ctarget_test

import (
	"flag"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/rootgen/rootgen/gen"
)

var everyModel = flag.Bool("every-model", false, "test the C of the whole corpus, which takes minutes")

var words = strings.Fields

// runOnHost builds the driver with a compiler and its flags, and checks its answers.
// It returns how many points the float function decided.
func (f *fixture) runOnHost(build string, verdicts []verdict) int {
	f.Helper()
	f.run(words(build), strict, []string{"-I.", "m.c", absolute("testdata/driver.c"), "-lm", "-o", "driver"})
	doubles, singles := f.check(build, f.run(words("./driver")), verdicts)
	f.Logf("%s: of %d points, double decides %d and float %d", build, len(verdicts), doubles, singles)
	if doubles == 0 || doubles < singles*9/10 {
		f.Errorf("%s: the double function decides too little", build)
	}
	return singles
}

// fusing makes the compiler contract products and sums, where this machine can run the result.
func fusing() string {
	info, _ := os.ReadFile("/proc/cpuinfo")
	if runtime.GOARCH == "amd64" && strings.Contains(string(info), " fma ") {
		return " -ffp-contract=fast -mfma"
	}
	return " -ffp-contract=fast"
}

func TestAnswersAreRightNearBoundariesAndAtAnyScale(t *testing.T) {
	skipIfShort(t)
	needTools(t, "gcc")
	names := words("quadratic quartic pid between noparams overdetermined nonradical t2d22s2")
	if *everyModel {
		names, _ = filepath.Glob(corpus + "*.rrc")
	}
	for _, name := range names {
		name = strings.TrimSuffix(filepath.Base(name), ".rrc")
		t.Run(name, func(t *testing.T) {
			var verdicts []verdict
			for optimize, build := range map[string]string{"speed": "gcc -O2 -DFLUSH_TO_ZERO" + fusing(), "size": "gcc -O1 -ffp-contract=off"} {
				f := newFixture(t, read(t, corpus+name+".rrc"), optimize)
				f.addHard(name, 8)
				f.addSpecial(30, 0, 0, 1, -1, 0.7, 0.7, -0.7, 1.3e-5)
				f.writePoints()
				if verdicts == nil {
					verdicts = f.verdicts()
				}
				f.runOnHost(build, verdicts)
			}
		})
	}
}

const sanitizers = "-fsanitize=address,undefined -fno-sanitize-recover=all"

func (f *fixture) canBuild(build string) bool {
	f.write("empty.c", "int main(void) { return 0; }\n")
	_, err := f.try(words(build + " empty.c -o empty"))
	return err == nil
}

func TestCleanUnderSanitizers(t *testing.T) {
	skipIfShort(t)
	for compiler, name := range map[string]string{"gcc": "cubicunit", "clang": "t2d22s2"} {
		t.Run(compiler, func(t *testing.T) {
			needTools(t, compiler)
			build := compiler + " -O1 " + sanitizers
			f := newFixture(t, read(t, corpus+name+".rrc"), "speed")
			if !f.canBuild(build) {
				t.Skipf("%s has no sanitizer libraries", compiler)
			}
			f.addHard(name, 2)
			f.writePoints()
			f.runOnHost(build, f.verdicts())
		})
	}
}

func TestUnsoundCompilerFlagsAreRefused(t *testing.T) {
	needTools(t, "gcc", "clang")
	f := newFixture(t, read(t, corpus+"quadratic.rrc"), "size")
	refusals := map[string]string{
		"gcc -ffast-math":                 "-ffast-math",
		"clang -Ofast":                    "-ffast-math",
		"gcc -ffinite-math-only":          "-ffast-math",
		"gcc -funsafe-math-optimizations": "-ffast-math",
		"gcc -fsingle-precision-constant": "without_fsingle_precision_constant",
	}
	if runtime.GOARCH == "amd64" {
		refusals["gcc -mfpmath=387"] = "rounded to its own type"
	}
	for build, want := range refusals {
		if output, err := f.try(words(build + " -fsyntax-only m.c")); err == nil || !strings.Contains(output, want) {
			t.Errorf("%s: want a refusal that says %q, got %v\n%s", build, want, err, output)
		}
	}
}

func TestAwkwardNamesAndCommentsStayHarmless(t *testing.T) {
	skipIfShort(t)
	needTools(t, "gcc", "clang", "g++", "nm")
	f := newFixture(t, []byte("# */ #error out /* ??/\n# \u202e a backslash: *\\\n"+
		"vars x\nparams int, class, work, NAN, nan, α, p6, values, y0, I, unused\n"+
		"x^2*(1+int+class+work+NAN+nan+α+p6+values+y0+I) = 1 # \\"), "speed")
	f.addTypical(5)
	f.writePoints()
	f.runOnHost("gcc -O0", f.verdicts())
	f.run(words("clang -fsyntax-only -Wshadow -Wconversion -Wdouble-promotion m.c"), strict)
	f.run(words("gcc -c m.c"), strict)
	f.write("user.cpp", "#include <complex.h>\n#include <math.h>\n#include \"m.h\"\nint main() { return m_count(0,0,0,0,0,0,0,0,0,0,0) != 2; }\n")
	f.run(words("g++ -Wall -Wextra -pedantic -Werror user.cpp m.o -o user"))
	f.run(words("./user"))
	for line := range strings.Lines(f.run(words("nm -P m.o"))) {
		symbol := words(line)
		library := strings.Contains(" memcpy memmove memset fabs fabsf __stack_chk_fail _GLOBAL_OFFSET_TABLE_ ", " "+symbol[0]+" ")
		if runtime.GOOS == "linux" && (strings.ContainsAny(symbol[1], "bBdDC") || symbol[1] == "U" && !library) {
			t.Errorf("m.o has mutable data or needs more of the C library: %s", line)
		}
	}
	if f.run(words("gcc -c -DM_OMIT_EXACT m.c"), strict); strings.Contains(f.run(words("nm m.o")), "exact") {
		t.Error("M_OMIT_EXACT leaves exact code in m.o")
	}
	for _, name := range []string{"", "math", "größe", "2r", "a-b"} {
		if _, err := gen.Generate(t.Context(), f.result, gen.Options{Package: name, Lang: "c"}); err == nil {
			t.Errorf("the package name %q was taken", name)
		}
	}
}
