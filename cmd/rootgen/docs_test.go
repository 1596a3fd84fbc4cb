package main

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

// TestDocs follows pages as a reader would. A fenced block with a file's name after its language is
// saved as that file. In a console block, each "$ command" is run, and must print the lines below
// it, where "..." stands for any lines.
func TestDocs(t *testing.T) {
	fenced := regexp.MustCompile("(?ms)^```(\\w+) ?(\\S*)\n(.*?)^```$")
	for _, page := range []string{"../README.md", "tutorial-arm.md", "tutorial-gains.md", "tutorial-urdf.md", "language.md", "commands.md", "import.md",
		"classification.md", "solve.md", "decompose.md", "eliminate.md"} {
		t.Run(page, func(t *testing.T) {
			if testing.Short() && (page == "../README.md" || strings.HasPrefix(page, "tutorial-")) {
				t.Skip("generates and builds packages")
			}
			text, err := os.ReadFile(filepath.Join("../../docs", page))
			if err != nil {
				t.Fatal(err)
			}
			dir := t.TempDir()
			var commands []string
			for _, block := range fenced.FindAllStringSubmatch(strings.ReplaceAll(string(text), "\r\n", "\n"), -1) {
				if language, name, body := block[1], block[2], block[3]; name != "" {
					writeFiles(t, dir, map[string]string{name: body})
				} else if language == "console" {
					commands = append(commands, regexp.MustCompile(`(?m)^\$ `).Split(body, -1)[1:]...)
				}
			}
			if len(commands) == 0 {
				t.Fatal("the page has no command")
			}
			for _, command := range commands {
				line, want, _ := strings.Cut(command, "\n")
				followCommand(t, dir, strings.Fields(line), want)
			}
		})
	}
}

func followCommand(t *testing.T, dir string, args []string, want string) {
	if _, err := exec.LookPath(args[0]); err != nil && args[0] == "gcc" {
		t.Skip("gcc is not installed")
	}
	var stderr bytes.Buffer
	cmd := exec.Command(args[0], args[1:]...)
	cmd.Dir, cmd.Stderr, cmd.Env = dir, &stderr, append(os.Environ(), "GOWORK=off")
	got, err := cmd.Output()
	pattern := strings.ReplaceAll(regexp.QuoteMeta(want), `\.\.\.`+"\n", "(?s:.*)")
	if err != nil || !regexp.MustCompile("^"+pattern+"$").Match(got) {
		t.Fatalf("%v: %v\ngot\n%swant\n%s%s", args, err, got, want, &stderr)
	}
}

func TestEveryCommandHasAnExample(t *testing.T) {
	for _, command := range commands() {
		if !strings.Contains(command.Example, "rootgen "+command.Name()+" ") || command.Short == "" {
			t.Errorf("%s lacks its summary or its example", command.Name())
		}
	}
}
