package main

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"

	"github.com/spf13/cobra"

	"github.com/rootgen/rootgen/cmd/rootgen/internal/disk"
	"github.com/rootgen/rootgen/cmd/rootgen/internal/urdf"
)

func newImportCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "import FILE.urdf -o MODEL",
		Short: "Write the model of a chain of joints in a URDF file",
		Long: `import writes a model of the postures that put a robot's tip at a given pose.
Its parameters are x, y, z, qw, qx, qy, qz in the base's frame, and then each
joint that is held without a value. It never replaces a file that it did not
write, or that was edited since.`,
		Example: `  rootgen import ur5.urdf -o ur5.rrc
  rootgen import panda.urdf --tip panda_link8 --hold panda_joint7 -o panda.rrc
  rootgen import dog.urdf --tip left_front_foot --position -o leg.rrc`,
		Args: func(_ *cobra.Command, args []string) error {
			if len(args) != 1 {
				return errors.New("give one URDF file")
			}
			return nil
		},
		ValidArgsFunction: cobra.FixedCompletions([]cobra.Completion{"urdf", "xml"}, cobra.ShellCompDirectiveFilterFileExt),
	}
	var options urdf.Options
	flags := cmd.Flags()
	output := flags.StringP("output", "o", "", "the model `file` to write, or - for standard output")
	flags.StringVar(&options.Base, "base", "", "the `link` in whose frame the pose is given (default: the root)")
	flags.StringVar(&options.Tip, "tip", "", "the `link` whose pose is given (default: the only end that moves)")
	flags.StringArrayVar(&options.Hold, "hold", nil, "make a joint a parameter, or a constant, as `JOINT[=VALUE]`; may be repeated")
	flags.BoolVar(&options.Position, "position", false, "ask for the tip's position alone: x, y, z")
	flags.BoolVar(&options.NoLimits, "no-limits", false, "leave out the joints' limits")
	flags.BoolVar(&options.Exact, "exact", false, "keep rounded right angles and tiny offsets as they are written")
	cobra.CheckErr(cmd.MarkFlagRequired("output"))
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if *output == "" {
			return usagef("-o needs a file; write -o - for standard output")
		}
		return importModel(cmd, args[0], *output, options)
	}
	return cmd
}

func importModel(cmd *cobra.Command, input, output string, options urdf.Options) error {
	file, name, err := openInput(cmd, input)
	if err != nil {
		return err
	}
	defer file.Close()
	robot, err := urdf.Read(name, file)
	if err != nil {
		return err
	}
	model, err := robot.Model(options)
	if err != nil {
		return err
	}
	for _, warning := range model.Warnings {
		fmt.Fprintln(cmd.ErrOrStderr(), warning)
	}
	if output == "-" {
		_, err := io.WriteString(cmd.OutOrStdout(), model.Text)
		return disk.Error("standard output", err)
	}
	if err := replaceImported(output, model.Text); err != nil {
		return err
	}
	fmt.Fprintf(cmd.ErrOrStderr(), "%s: %s\n", output, model.Summary)
	return nil
}

// replaceImported writes a model unless that would lose somebody's work.
func replaceImported(path, text string) error {
	const maxModelBytes = 4 << 20
	info, err := os.Stat(path)
	if errors.Is(err, fs.ErrNotExist) {
		return disk.WriteFile(path, []byte(text))
	} else if err != nil {
		return disk.Error(path, err)
	} else if info.IsDir() {
		return fmt.Errorf("%s is a folder; -o names the model's file", path)
	}
	var old []byte
	if info.Mode().IsRegular() && info.Size() <= maxModelBytes {
		if old, err = os.ReadFile(path); err != nil {
			return disk.Error(path, err)
		}
	}
	if err := urdf.CheckReplaceable(old); err != nil {
		return fmt.Errorf("%s: %w; move it, or choose another -o", path, err)
	}
	if string(old) == text {
		return nil
	}
	return disk.WriteFile(path, []byte(text))
}
