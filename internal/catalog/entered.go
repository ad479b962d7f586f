package catalog

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"aligntool/internal/errs"
	"aligntool/internal/textfile"
	"aligntool/internal/units"
)

// EnteredFile holds a data folder's datasheets, as TOML. Its name does not end in .toml,
// because the first release refuses to work beside such a file with keys that it does not know.
const EnteredFile = "entered-couplings.txt"

const enteredHeading = `# Couplings that were typed from their makers' sheets. aligntool rewrites this file when one is entered.
# max_angle is the gap difference per 100 mm of diameter. A job keeps the figures that it was opened with.
`

// readEntered returns the datasheets that are kept in dir, which may be "" or missing.
func readEntered(dir string) ([]Datasheet, error) {
	if dir == "" {
		return nil, nil
	}
	var file struct {
		Couplings []Datasheet `toml:"coupling"`
	}
	path := filepath.Join(dir, EnteredFile)
	if err := textfile.ReadTOML(path, &file); err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, err
	}
	for _, sheet := range file.Couplings {
		if err := sheet.Check(); err != nil {
			return nil, errs.Invalidf("%s: %w", path+": "+sheet.Name, err)
		}
	}
	return file.Couplings, nil
}

// Keep saves a datasheet in a data folder, in place of any with its name, so that [Load] finds it.
// The caller must keep other writers out.
func Keep(dir string, sheet Datasheet) error {
	sheets, err := readEntered(dir)
	if err != nil || slices.Contains(sheets, sheet) {
		return err
	}
	sheets = slices.DeleteFunc(sheets, func(kept Datasheet) bool { return kept.Named(sheet.Name) })
	text := enteredHeading
	for _, kept := range append(sheets, sheet) {
		text += kept.asTOML()
	}
	if len(text) > textfile.MaxTOMLBytes {
		return errs.Invalidf("%s is full: take out the couplings that are no longer used", EnteredFile)
	}
	return textfile.Replace(filepath.Join(dir, EnteredFile), os.FileMode(0o644), func(w io.Writer) error {
		_, err := io.WriteString(w, text)
		return err
	})
}

// tomlEscapes suffice for names, which hold no control characters.
var tomlEscapes = strings.NewReplacer(`\`, `\\`, `"`, `\"`, "\n", `\n`, "\t", `\t`)

func (d Datasheet) asTOML() string {
	var text strings.Builder
	line := func(given bool, key, value string) {
		if given {
			fmt.Fprintf(&text, "%s = %s\n", key, value)
		}
	}
	words := func(key, value string) { line(value != "", key, `"`+tomlEscapes.Replace(value)+`"`) }
	figure := func(value float64, unit string) string {
		return `"` + strconv.FormatFloat(value, 'f', -1, 64) + " " + unit + `"`
	}
	length := func(key string, value units.Length) { line(value != 0, key, figure(value.MM(), "mm")) }

	text.WriteString("\n[[coupling]]\n")
	words("name", d.Name)
	length("max_offset", d.MaxOffset)
	line(d.OffsetIsTIR, "offset_is_tir", "true")
	length("max_angle", d.MaxAngle)
	length("gap", d.Gap)
	length("gap_tolerance", d.GapTolerance)
	line(d.BoltCount != 0, "bolt_count", strconv.Itoa(d.BoltCount))
	line(d.BoltTorque != 0, "bolt_torque", figure(d.BoltTorque.Nm(), "N·m"))
	words("source", d.Source)
	words("entered_by", d.EnteredBy)
	return text.String()
}
