package ctarget_test

import (
	"fmt"
	"math/rand/v2"
	"os/exec"
	"reflect"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/rootgen/rootgen/analyze"
	"github.com/rootgen/rootgen/gen"
)

var (
	cortexM4F = words("arm-none-eabi-gcc -mcpu=cortex-m4 -mthumb -mfloat-abi=hard -mfpu=fpv4-sp-d16 -ffunction-sections -fdata-sections -Wl,--gc-sections")
	board     = words("qemu-system-arm -M mps2-an386 -nic none -semihosting -display none")
)

func hasBoard(t *testing.T) bool {
	_, noEmulator := exec.LookPath("qemu-system-arm")
	path, noCompiler := (&fixture{T: t}).try(words("arm-none-eabi-gcc -print-file-name=rdimon.specs"))
	return noEmulator == nil && noCompiler == nil && strings.TrimSpace(path) != "rdimon.specs"
}

func needBoard(t *testing.T) {
	if !hasBoard(t) {
		t.Skip("qemu-system-arm, arm-none-eabi-gcc or its newlib is not installed")
	}
}

// runOnBoard links a program of testdata with m.o, and returns what it prints.
func (f *fixture) runOnBoard(program, qemuFlags string) string {
	f.writePoints()
	f.run(cortexM4F, strict, []string{"-Os", "-I.", "m.o", absolute("testdata/" + program), absolute(example + "app/startup.c"),
		"--specs=rdimon.specs", "-T", absolute(example + "app/mps2.ld"), "-lm", "-o", "program.elf"})
	return f.run(board, words(qemuFlags+" -kernel program.elf"))
}

// A footprint is what one function costs. Its flash includes the library routines that it calls.
type footprint struct {
	flash, stack, instructions int
	decided                    float64
}

var doubleRoutine = regexp.MustCompile(`__aeabi_(d|c?dr?cmp|\w+2d)\w*`)

// footprints measures each function of m.o at typical points, and holds it to the stack that the header states.
func (f fixture) footprints(points int) map[string]footprint {
	f.points = nil
	f.addTypical(points)
	lines, footprints := strings.Split(strings.TrimSpace(f.runOnBoard("meter.c", "-icount shift=7")), "\n"), map[string]footprint{}
	for i, function := range words("m_countf m_count m_count_exact m_solve")[:len(lines)] {
		var cost footprint
		var data, bss int
		f.run(cortexM4F, words("m.o -nostartfiles -lm -o alone.elf -e "+function))
		_, sizes, _ := strings.Cut(f.run(words("arm-none-eabi-size alone.elf")), "\n")
		if _, err := fmt.Sscan(lines[i]+" "+strings.TrimSpace(sizes), &cost.stack, &cost.instructions, &cost.decided, &cost.flash, &data, &bss); err != nil {
			f.Fatal(err)
		}
		symbols := f.run(words("arm-none-eabi-nm alone.elf"))
		if routine := doubleRoutine.FindString(symbols); routine != "" && function != "m_count" && function != "m_solve" {
			f.Errorf("%s calls %s", function, routine)
		}
		if data > 0 {
			f.Errorf("%s brings %d bytes of mutable data", function, data)
		}
		cost.decided /= float64(points)
		footprints[function] = cost
		f.Logf("%-13s flash %6d, stack %4d, instructions %8d, decided %.2f%%", function, cost.flash, cost.stack, cost.instructions, 100*cost.decided)
	}
	for _, stated := range regexp.MustCompile(`M_(\w+)_STACK (\d+)`).FindAllStringSubmatch(string(read(f.T, f.dir+"/m.h")), -1) {
		if bytes, _ := strconv.Atoi(stated[2]); footprints["m_"+strings.ToLower(stated[1])].stack > bytes {
			f.Errorf("the stack is more than %s", stated[0])
		}
	}
	return footprints
}

// With -v and -every-model this prints the figures of docs/firmware.md.
func TestCortexM4F(t *testing.T) {
	skipIfShort(t)
	needBoard(t)
	smallFloat := footprint{flash: 4 << 10, stack: 256, decided: 0.99}
	for _, c := range []struct {
		name, function string
		limit          footprint // under --optimize size
		points, hard   int       // how many typical points to measure, and at most how many hard ones to check
	}{
		{"arm2r", "m_countf", smallFloat, 1000, 500},
		{"pid", "m_countf", smallFloat, 1000, 500},
		{"quartic", "m_countf", smallFloat, 1000, 500},
		{"p3p", "m_count", footprint{flash: 48 << 10, stack: 4 << 10, decided: 0.8}, 20, 30},
	} {
		for optimize, level := range map[string]string{"size": "-Os", "speed": "-O2"} {
			t.Run(c.name+"/"+optimize, func(t *testing.T) {
				if optimize == "speed" && c.name == "p3p" && !*everyModel {
					t.Skip("slow; -every-model runs it")
				}
				f := newFixture(t, read(t, corpus+c.name+".rrc"), optimize)
				f.run(cortexM4F, strict, words(level+" -ffp-contract=fast -c m.c"))
				if *everyModel {
					c.points = max(c.points, 200)
				}
				footprints := f.footprints(c.points)
				if decided := footprints["m_countf"].decided; decided < 0.95 {
					t.Errorf("m_countf decides %g of the typical box", decided)
				}
				got := footprints[c.function]
				if optimize == "size" && (got.flash > c.limit.flash || got.stack > c.limit.stack || got.decided < c.limit.decided) {
					t.Errorf("%s takes %+v; the limits are %+v", c.function, got, c.limit)
				}
				f.addHard(c.name, 4)
				rand.New(rand.NewPCG(5, 6)).Shuffle(len(f.points), reflect.Swapper(f.points))
				f.points = f.points[:min(c.hard, len(f.points))]
				f.check("Cortex-M4F", f.runOnBoard("driver.c", ""), f.verdicts())
			})
		}
	}
}

// With -v and -every-model this prints the figures of docs/firmware.md.
func TestRobotsFitSmallFirmware(t *testing.T) {
	needBoard(t)
	for _, c := range []struct {
		name    string
		route   analyze.Route
		flash   int // for countf and count together
		decided float64
	}{
		{"language/a1leg", analyze.Compact, 16 << 10, 0.99},
		{"matrix/puma.matrix", analyze.Compact, 32 << 10, 0.99},
		{"p3p", analyze.Unexpanded, 32 << 10, 0.95},
	} {
		t.Run(c.name, func(t *testing.T) {
			if testing.Short() || !*everyModel && c.name == "p3p" {
				t.Skip("slow")
			}
			f, points := newFixtureBy(t, read(t, corpus+c.name+".rrc"), c.route, gen.Options{Optimize: "size"}), 100
			if *everyModel {
				points = 1000
			}
			f.run(cortexM4F, strict, words("-Os -c m.c"))
			costs, both := f.footprints(points), 0
			f.run(cortexM4F, words("m.o -nostartfiles -lm -o both.elf -e m_countf -u m_count"))
			_, sizes, _ := strings.Cut(f.run(words("arm-none-eabi-size both.elf")), "\n")
			if _, err := fmt.Sscan(sizes, &both); err != nil || both > c.flash || costs["m_countf"].decided < c.decided {
				t.Errorf("countf and count take %d bytes, and countf decides %v (%v)", both, costs["m_countf"].decided, err)
			}
			t.Logf("both: flash %d", both)
			f.addTypical(10)
			f.check("Cortex-M4F", f.runOnBoard("driver.c", ""), f.verdicts())
		})
	}
}

func TestExampleBuildsAndRuns(t *testing.T) {
	skipIfShort(t)
	const want = "within reach: 1\nat full stretch: 1\none float farther: 0\nwith no forearm: outside the domain\n"
	for name, commands := range map[string]func(t *testing.T, dir string) [][]string{
		"make": func(t *testing.T, dir string) [][]string {
			needTools(t, "make", "cc")
			return [][]string{{"make", "-s", "-C", absolute(example), "BUILD=" + dir, "run"}}
		},
		"qemu": func(t *testing.T, dir string) [][]string {
			needTools(t, "make")
			needBoard(t)
			return [][]string{{"make", "-s", "-C", absolute(example), "BUILD=" + dir, "qemu"}}
		},
		"python": func(t *testing.T, dir string) [][]string {
			needTools(t, "make", "cc", "python3")
			return [][]string{{"make", "-s", "-C", absolute(example), "BUILD=" + dir, "python"}}
		},
		"cmake": func(t *testing.T, _ string) [][]string {
			needTools(t, "cmake", "make", "cc")
			return [][]string{{"cmake", "-DCMAKE_C_FLAGS=-ffast-math", absolute(example)}, words("cmake --build ."), words("./reach")}
		},
	} {
		t.Run(name, func(t *testing.T) {
			f, got := &fixture{T: t, dir: t.TempDir()}, ""
			for _, command := range commands(t, f.dir) {
				got = f.run(command)
			}
			if got != want {
				t.Errorf("got\n%s\nwant\n%s", got, want)
			}
		})
	}
}
