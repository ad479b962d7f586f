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
		OnUsageError:              onFlagError,
		ExitErrHandler:            func(*cli.Context, error) {},
	}
	prepare(app.Commands)
	if len(args) > 0 && args[0] == completeRequest {
		complete(app.Commands, args[1:], stdout)
		return 0
	}
	line := sortWords(app.Commands, args)
	language, languageErr := line.language()
	args, err := flagsFirst(app.Commands, args)
	err = cmp.Or(err, languageErr)
	if err == nil {
		err = app.RunContext(ctx, append([]string{app.Name}, args...))
	}
	if code, ok := errors.AsType[exitCode](err); ok {
		return int(code)
	}
	if err != nil {
		printError(&printer{w: stderr, language: language}, err)
		return errs.StatusOf(err).Exit
	}
	return 0
}

func printError(out *printer, err error) {
	prefix := "aligntool: "
	for line := range strings.SplitSeq(out.in(lang.Message(fileError(err))), "\n") {
		out.write(prefix + line)
		prefix = "  "
	}
}

const dataVariable = "ALIGNTOOL_DATA"

func commonFlags() []cli.Flag {
	return []cli.Flag{
		&cli.BoolFlag{Name: "json", Usage: "print the result as JSON", DisableDefaultText: true},
		&cli.StringFlag{Name: "data", Usage: "keep the logbook and settings in `DIR`", EnvVars: []string{dataVariable}},
		languageFlag("print results and errors in `LANGUAGE`"),
	}
}

func topFlags() []cli.Flag {
	return append(commonFlags(), &cli.BoolFlag{Name: "version", Usage: "print which build this is", DisableDefaultText: true})
}

// prepare gives every command the common flags and the common ways to fail.
func prepare(commands []*cli.Command) {
	for _, command := range commands {
		for _, flag := range commonFlags() {
			if !slices.Contains(flagNames(command.Flags), flag.Names()[0]) {
				command.Flags = append(command.Flags, flag)
			}
		}
		command.OnUsageError = onFlagError
		command.HideHelpCommand = true // or a tag named "h" would show help and succeed
		if command.Action == nil {
			command.Action = needSubcommand
		}
		prepare(command.Subcommands)
	}
}

func onFlagError(c *cli.Context, err error, _ bool) error { return usageError(c, flagError(err)) }

// usageError points to the command's help.
func usageError(c *cli.Context, err error) error {
	return errs.Invalidf("%w; see '%s --help'", err, c.Command.HelpName)
}

func withoutCommand(c *cli.Context) error {
	if c.Bool("version") && c.NArg() == 0 {
		return printVersion(c)
	}
	return needSubcommand(c)
}

func needSubcommand(c *cli.Context) error {
	if c.NArg() > 0 {
		return usageError(c, errs.Invalidf("unknown command %q", c.Args().First()))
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
		line.err = errs.Invalidf("%s needs a value", args[len(args)-1])
	}
	if len(line.rest) > 0 {
		line.flags = append(line.flags, "--")
	}
	return slices.Concat(line.path, line.flags, line.rest), line.err
}

// commandLine is a command line, or the start of one, sorted by what each word is.
type commandLine struct {
	path, flags, rest []string
	values            map[string]string // of the flags that take one, by name
	command           *cli.Command      // the one that path names
	awaiting          cli.Flag          // the last word, if it is a flag that lacks its value
	flagsEnded        bool              // by "--"
	err               error             // the first mistake
}

func sortWords(commands []*cli.Command, args []string) commandLine {
	line := commandLine{command: &cli.Command{Subcommands: commands, Flags: topFlags()}, values: map[string]string{}}
	for i, arg := range args {
		switch {
		case line.awaiting != nil:
			if strings.HasPrefix(arg, "--") {
				line.err = cmp.Or(line.err, errs.Invalidf("%s needs a value", args[i-1]))
			}
			line.flags = append(line.flags, arg)
			line.values[line.awaiting.Names()[0]] = arg
			line.awaiting = nil
		case line.flagsEnded:
			line.rest = append(line.rest, arg)
		case arg == "--":
			line.flagsEnded = true
		case looksLikeFlag(arg):
			line.addFlag(arg)
		case len(line.rest) == 0 && line.command.Command(arg) != nil:
			line.path = append(line.path, arg)
			line.command = line.command.Command(arg)
		default:
			line.rest = append(line.rest, arg)
		}
	}
	return line
}

func (line *commandLine) addFlag(arg string) {
	line.flags = append(line.flags, arg)
	written, value, hasValue := strings.Cut(arg, "=")
	flag := line.flag(written)
	switch flag.(type) {
	case nil, *cli.BoolFlag:
		return
	case *cli.StringSliceFlag:
	default:
		name := flag.Names()[0]
		if _, seen := line.values[name]; seen {
			line.err = cmp.Or(line.err, errs.Invalidf("--%s is given twice: keep the one you mean", name))
		}
		line.values[name] = value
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
