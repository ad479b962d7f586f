package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"aligntool/internal/errs"
	"aligntool/internal/lang"
)

// exitCode ends a command that has already printed all it has to say.
type exitCode int

const (
	exitFail       exitCode = 1
	exitError      exitCode = errs.ExitError
	exitIncomplete exitCode = 3
)

func (e exitCode) Error() string { return fmt.Sprintf("exit status %d", int(e)) }

// run is the whole program, apart from the process around it.
func run(ctx context.Context, args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	app := &cli.App{
		Name:                      "aligntool",
		Usage:                     "install shaft couplings to their maker's limits, and keep the record",
		Commands:                  commands(),
		Flags:                     topFlags(),
		Reader:                    stdin,
		Writer:                    stdout,
		ErrWriter:                 stderr,
		DisableSliceFlagSeparator: true,
		Action:                    withoutCommand,
		OnUsageError:              usageError,
		ExitErrHandler:            func(*cli.Context, error) {},
	}
	prepare(app.Commands)
	if len(args) > 0 && args[0] == completeRequest {
		complete(app.Commands, args[1:], stdout)
		return 0
	}
	args, err := flagsFirst(app.Commands, args)
	if err == nil {
		err = app.RunContext(ctx, append([]string{app.Name}, args...))
	}
	if code, ok := errors.AsType[exitCode](err); ok {
		return int(code)
	}
	if err != nil {
		lines := strings.Split(err.Error(), "\n")
		for i := range lines {
			lines[i] = lang.Printable(lines[i])
		}
		fmt.Fprintln(stderr, "aligntool:", strings.Join(lines, "\n  "))
		return errs.StatusOf(err).Exit
	}
	return 0
}

const dataVariable = "ALIGNTOOL_DATA"

func commonFlags() []cli.Flag {
	return []cli.Flag{
		&cli.BoolFlag{Name: "json", Usage: "print the result as JSON", DisableDefaultText: true},
		&cli.StringFlag{Name: "data", Usage: "keep the logbook and settings in `DIR`", EnvVars: []string{dataVariable}},
	}
}

func topFlags() []cli.Flag {
	return append(commonFlags(), &cli.BoolFlag{Name: "version", Usage: "print which build this is", DisableDefaultText: true})
}

// prepare gives every command the common flags and the common ways to fail.
func prepare(commands []*cli.Command) {
	for _, command := range commands {
		command.Flags = append(command.Flags, commonFlags()...)
		command.OnUsageError = usageError
		command.HideHelpCommand = true // or a tag named "h" would show help and succeed
		if command.Action == nil {
			command.Action = needSubcommand
		}
		prepare(command.Subcommands)
	}
}

func usageError(c *cli.Context, err error, _ bool) error {
	return fmt.Errorf("%w; see '%s --help'", err, c.Command.HelpName)
}

func withoutCommand(c *cli.Context) error {
	if c.Bool("version") && c.NArg() == 0 {
		return printVersion(c)
	}
	return needSubcommand(c)
}

func needSubcommand(c *cli.Context) error {
	if c.NArg() > 0 {
		return usageError(c, fmt.Errorf("unknown command %q", c.Args().First()), false)
	}
	if err := cli.ShowSubcommandHelp(c); err != nil {
		return err
	}
	return exitError
}

// flagsFirst reorders args to command, flags, arguments, because urfave/cli
// takes a flag after an argument for one more argument.
func flagsFirst(commands []*cli.Command, args []string) ([]string, error) {
	line := sortWords(commands, args)
	if line.err == nil && line.awaiting != nil {
		line.err = fmt.Errorf("%s needs a value", args[len(args)-1])
	}
	if len(line.rest) > 0 {
		line.flags = append(line.flags, "--")
	}
	return slices.Concat(line.path, line.flags, line.rest), line.err
}

// commandLine is a command line, or the start of one, sorted by what each word is.
type commandLine struct {
	path, flags, rest []string
	command           *cli.Command // the one that path names
	awaiting          cli.Flag     // the last word, if it is a flag that lacks its value
	flagsEnded        bool         // by "--"
	err               error        // the first mistake
}

func sortWords(commands []*cli.Command, args []string) commandLine {
	line := commandLine{command: &cli.Command{Subcommands: commands, Flags: topFlags()}}
	seen := map[string]bool{}
	for i, arg := range args {
		switch {
		case line.awaiting != nil:
			if strings.HasPrefix(arg, "--") {
				line.err = cmp.Or(line.err, fmt.Errorf("%s needs a value", args[i-1]))
			}
			line.flags, line.awaiting = append(line.flags, arg), nil
		case line.flagsEnded:
			line.rest = append(line.rest, arg)
		case arg == "--":
			line.flagsEnded = true
		case looksLikeFlag(arg):
			line.addFlag(arg, seen)
		case len(line.rest) == 0 && line.command.Command(arg) != nil:
			line.path, line.command = append(line.path, arg), line.command.Command(arg)
		default:
			line.rest = append(line.rest, arg)
		}
	}
	return line
}

func (line *commandLine) addFlag(arg string, seen map[string]bool) {
	line.flags = append(line.flags, arg)
	written, _, hasValue := strings.Cut(arg, "=")
	flag := line.flag(written)
	switch flag.(type) {
	case nil, *cli.BoolFlag:
		return
	case *cli.StringSliceFlag:
	default:
		name := flag.Names()[0]
		if seen[name] {
			line.err = cmp.Or(line.err, fmt.Errorf("--%s is given twice: keep the one you mean", name))
		}
		seen[name] = true
	}
	if !hasValue {
		line.awaiting = flag
	}
}

// flag finds one of the command's flags as it is written, such as "--data", or is nil.
func (line *commandLine) flag(written string) cli.Flag {
	for _, flag := range line.command.Flags {
		if slices.Contains(flag.Names(), strings.TrimLeft(written, "-")) {
			return flag
		}
	}
	return nil
}

// looksLikeFlag is false for a negative number and for a lone dash.
func looksLikeFlag(arg string) bool {
	return len(arg) > 1 && arg[0] == '-' && !strings.ContainsRune("0123456789.", rune(arg[1]))
}
