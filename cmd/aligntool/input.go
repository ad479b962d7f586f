package main

import (
	"io"
	"os"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"

	"github.com/urfave/cli/v2"
	"golang.org/x/term"

	"aligntool/internal/catalog"
	"aligntool/internal/errs"
	"aligntool/internal/lang"
	"aligntool/internal/units"
)

// dataDir is the folder of the logbook and the site's files. It may not exist yet.
func dataDir(c *cli.Context) (string, error) { return dataDirOrDefault(c.String("data")) }

func dataDirOrDefault(dir string) (string, error) {
	if dir != "" {
		return dir, nil
	}
	base, err := userDataDir()
	if err != nil {
		return "", errs.Invalidf("no folder for the logbook (%w): give one with --data", err)
	}
	return filepath.Join(base, "aligntool"), nil
}

func userDataDir() (string, error) {
	switch runtime.GOOS {
	case "windows":
		return os.UserCacheDir() // LocalAppData: a logbook must not roam to a second device
	case "darwin":
		return os.UserConfigDir()
	}
	if dir := os.Getenv("XDG_DATA_HOME"); filepath.IsAbs(dir) {
		return dir, nil
	}
	home, err := os.UserHomeDir()
	return filepath.Join(home, ".local", "share"), err
}

// input reads a command's arguments and flags and keeps the first mistake, so
// that a command reads them all and then checks err once.
type input struct {
	c   *cli.Context
	err error
}

func newInput(c *cli.Context) *input { return &input{c: c} }

func (in *input) fail(err error) {
	if in.err == nil {
		in.err = err
	}
}

// args returns exactly one argument for each name.
func (in *input) args(names ...string) []string {
	args := in.c.Args().Slice()
	switch {
	case len(args) < len(names):
		in.fail(usageError(in.c, errs.Invalidf("%s is missing", names[len(args)])))
	case len(args) > len(names):
		in.fail(usageError(in.c, errs.Invalidf("unexpected %q: put quotes round a value with spaces", args[len(names)])))
	default:
		return args
	}
	return make([]string, len(names))
}

// require notes the first of the flags that was not given.
func (in *input) require(flags ...string) {
	for _, name := range flags {
		if !in.c.IsSet(name) {
			in.fail(usageError(in.c, errs.Invalidf("--%s is missing", name)))
		}
	}
}

// atMostOne notes flags that exclude each other.
func (in *input) atMostOne(flags ...string) {
	var given []string
	for _, name := range flags {
		if in.c.IsSet(name) {
			given = append(given, "--"+name)
		}
	}
	if len(given) > 1 {
		in.fail(errs.Invalidf("%s do not go together: give one of them", allOf(given)))
	}
}

// refuse notes the first of the flags that was given although it would be ignored.
// The message why takes the flag's name.
func (in *input) refuse(why lang.ID, flags ...string) {
	for _, name := range flags {
		if in.c.IsSet(name) {
			in.fail(errs.Invalidf(why, name))
		}
	}
}

// needs notes a flag that was given without the one that gives it a meaning.
func (in *input) needs(flag, other string) {
	if in.c.IsSet(flag) && !in.c.IsSet(other) {
		in.fail(errs.Invalidf("--%s does nothing without --%s: give both, or neither", flag, other))
	}
}

func flagNames(flags []cli.Flag) (names []string) {
	for _, flag := range flags {
		names = append(names, flag.Names()[0])
	}
	return names
}

// optional parses a string flag, and is nil if the flag has no value.
func optional[T any](in *input, flag string, parse func(string) (T, error)) *T {
	text := in.c.String(flag)
	if text == "" && !in.c.IsSet(flag) {
		return nil
	}
	value, err := parse(text)
	if err != nil {
		in.fail(errs.Invalidf("--%s: %w", flag, err))
		return nil
	}
	return &value
}

// parsed is optional with the zero value in place of nil.
func parsed[T any](in *input, flag string, parse func(string) (T, error)) (value T) {
	if given := optional(in, flag, parse); given != nil {
		return *given
	}
	return value
}

// unit is --unit, for the commands that have it: the unit of bare numbers.
func (in *input) unit() units.Unit { return parsed(in, "unit", units.ParseUnit) }

func (in *input) parseLength(text string) (units.Length, error) {
	return units.ParseLength(text, in.unit())
}

func (in *input) parseReadings(text string) (units.Readings, error) {
	return units.ParseReadings(text, in.unit())
}

// parseCount reads a whole number in decimal; the flag package would take 010 for 8.
func parseCount(text string) (int, error) {
	count, err := strconv.Atoi(units.Normalize(text))
	if err != nil || count < 1 {
		return 0, errs.Invalidf("%q is not a whole number above 0", text)
	}
	return count, nil
}

// designation is a part's name, whose words may come as several arguments.
func (in *input) designation() string {
	if in.c.NArg() == 0 {
		in.args("PART")
	}
	return strings.Join(in.c.Args().Slice(), " ")
}

func isTerminal(r io.Reader) bool {
	file, ok := r.(*os.File)
	return ok && term.IsTerminal(int(file.Fd()))
}

// catalog is the built-in catalogue with the data folder's site files.
func (in *input) catalog() *catalog.Catalog {
	dir, err := dataDir(in.c)
	if err != nil {
		in.fail(err)
		return nil
	}
	parts, err := catalog.Load(dir)
	in.fail(err)
	return parts
}

// part looks a designation up. It comes after all other input, whose first mistake it returns.
func (in *input) part(designation string) (catalog.Part, error) {
	parts := in.catalog()
	if in.err != nil {
		return catalog.Part{}, in.err
	}
	return parts.Find(designation)
}

func (in *input) torqueUnit() units.TorqueUnit {
	return parsed(in, "torque-unit", units.ParseTorqueUnit)
}

func (in *input) parseTorque(text string) (units.Torque, error) {
	return units.ParseTorque(text, in.torqueUnit())
}

func (in *input) parseTorqueAboveZero(text string) (units.Torque, error) {
	torque, err := in.parseTorque(text)
	if err == nil && torque <= 0 {
		return 0, errs.Invalidf("%q is not a torque above 0", text)
	}
	return torque, err
}

func (in *input) parseAboveZero(text string) (units.Length, error) {
	length, err := in.parseLength(text)
	if err == nil && length <= 0 {
		return 0, errs.Invalidf("%q is not above zero", text)
	}
	return length, err
}
