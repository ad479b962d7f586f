package gauge

import (
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync"

	"aligntool/internal/errs"
	"aligntool/internal/gauge/codec"
	"aligntool/internal/textfile"
	"aligntool/internal/units"
)

const (
	instrumentsFormat = 1
	maxInstruments    = 500
)

// editing keeps two tablets from each saving a file that lacks the other's change.
var editing sync.Mutex

// instrumentsFile is instruments.toml. It is edited as text, so that people's comments stay.
type instrumentsFile struct {
	path  string
	lines []string
	// starts holds the index in lines of each [[instrument]].
	starts      []int
	instruments []Instrument
}

// Instruments returns the named instruments in the order they were added.
func (f Folder) Instruments() ([]Instrument, error) {
	file, err := f.readInstruments()
	return file.instruments, err
}

// Instrument finds a named instrument, whatever the case or width of its letters.
func (f Folder) Instrument(name string) (Instrument, error) {
	file, err := f.readInstruments()
	if err != nil {
		return Instrument{}, err
	}
	at := file.index(name)
	if at < 0 {
		return Instrument{}, unknownInstrument(name, file.instruments)
	}
	return file.instruments[at], nil
}

// AddInstrument checks an instrument and saves it, with its adapter's USB
// serial number if it is plugged in. It returns what was saved.
func (f Folder) AddInstrument(i Instrument) (Instrument, error) {
	i, _, err := f.prepareNamed(i)
	if err != nil {
		return i, err
	}
	if i.USBSerial == "" {
		i.USBSerial = usbSerialOf(i.Port, Ports)
	}
	return i, f.editInstruments(func(file instrumentsFile) (string, error) {
		if file.index(i.Name) >= 0 {
			return "", nameTaken(i.Name)
		}
		text := strings.TrimRight(strings.Join(file.lines, ""), "\n")
		if text == "" {
			text = fmt.Sprintf("format = %d", instrumentsFormat)
		}
		return text + "\n\n" + i.toml(), nil
	})
}

// RemoveInstrument forgets an instrument. Readings taken with it keep their record of it.
func (f Folder) RemoveInstrument(name string) error {
	return f.editInstruments(func(file instrumentsFile) (string, error) {
		at := file.index(name)
		if at < 0 {
			return "", unknownInstrument(name, file.instruments)
		}
		start, end := file.block(at)
		// Comments at the end introduce the next instrument.
		for isComment(file.lines[end-1]) {
			end--
		}
		return strings.Join(slices.Delete(file.lines, start, end), ""), nil
	})
}

func (f Folder) prepareNamed(i Instrument) (Instrument, *Protocol, error) {
	i, p, err := f.prepare(i)
	switch {
	case err != nil:
	case sameName(i.Name, ""):
		err = errs.Invalidf("the instrument needs a name")
	case i.Port == "" && i.USBSerial == "" && i.Dial == nil:
		err = noPort()
	}
	return i, p, err
}

func (i Instrument) toml() string {
	text := "[[instrument]]\n"
	for _, setting := range i.settings() {
		if value := setting.get(); value != "" {
			if !setting.bare {
				value = strconv.Quote(value)
			}
			text += setting.Key + " = " + value + "\n"
		}
	}
	return text
}

func (f Folder) editInstruments(edit func(instrumentsFile) (string, error)) error {
	editing.Lock()
	defer editing.Unlock()
	file, err := f.readInstruments()
	if err != nil {
		return err
	}
	text, err := edit(file)
	if err != nil {
		return err
	}
	if _, err := parseInstruments(file.path, []byte(text)); err != nil {
		return err
	}
	if err := os.MkdirAll(string(f), 0o700); err != nil {
		return err
	}
	return textfile.Replace(file.path, 0o644, func(w io.Writer) error {
		_, err := io.WriteString(w, text)
		return err
	})
}

func (f Folder) readInstruments() (instrumentsFile, error) {
	path := filepath.Join(string(f), "instruments.toml")
	if f == "" {
		return instrumentsFile{path: path}, nil
	}
	data, err := readAtMost(path, textfile.MaxTOMLBytes+1)
	if err != nil && !errors.Is(err, os.ErrNotExist) {
		return instrumentsFile{}, err
	}
	return parseInstruments(path, data)
}

func readAtMost(path string, most int64) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return io.ReadAll(io.LimitReader(file, most))
}

var (
	instrumentHeader = codec.Pattern(`\s*\[\[\s*"?instrument"?\s*\]\](?s:.*)`)
	keyLine          = codec.Pattern(`\s*["']?([^\s"'=]+)["']?\s*=(?s:.*)`)
)

func parseInstruments(path string, data []byte) (instrumentsFile, error) {
	// Each value goes through Instrument.Set as text, like a flag, whatever its TOML type.
	var content struct {
		Format int              `toml:"format"`
		Tables []map[string]any `toml:"instrument"`
	}
	if err := textfile.DecodeTOML(path, data, &content); err != nil {
		return instrumentsFile{}, err
	}
	text, _ := textfile.TOMLText(data)
	file := instrumentsFile{path: path, lines: strings.SplitAfter(text, "\n")}
	for n, line := range file.lines {
		if instrumentHeader(line) != nil {
			file.starts = append(file.starts, n)
		}
	}
	switch {
	case content.Format > instrumentsFormat:
		return instrumentsFile{}, errs.Invalidf("%s is from a newer release: update aligntool", path)
	case len(content.Tables) > maxInstruments:
		return instrumentsFile{}, errs.Invalidf("%s can hold %d instruments at most: remove some", path, maxInstruments)
	case len(file.starts) != len(content.Tables):
		return instrumentsFile{}, errs.Invalidf("%s: start each instrument with a line [[instrument]]", path)
	}
	for _, table := range content.Tables {
		if key, err := file.add(table); err != nil {
			return instrumentsFile{}, errs.Invalidf("%s:%d: %w", path, file.lineOf(len(file.instruments), key), err)
		}
	}
	return file, nil
}

// add takes the next table, or names the key that is at fault.
func (file *instrumentsFile) add(table map[string]any) (key string, err error) {
	var i Instrument
	for _, key := range slices.Sorted(maps.Keys(table)) {
		switch table[key].(type) {
		case []any, map[string]any:
			return key, errs.Invalidf("%s takes one value", key)
		}
		if err := i.Set(key, fmt.Sprint(table[key])); err != nil {
			return key, err
		}
	}
	switch {
	case i.Name == "" || i.Protocol == "":
		return "", errs.Invalidf("this instrument needs a name and a protocol")
	case file.index(i.Name) >= 0:
		return "name", nameTaken(i.Name)
	}
	file.instruments = append(file.instruments, i)
	return "", nil
}

func (file *instrumentsFile) block(at int) (start, end int) {
	if at+1 < len(file.starts) {
		return file.starts[at], file.starts[at+1]
	}
	return file.starts[at], len(file.lines)
}

func (file *instrumentsFile) lineOf(at int, key string) int {
	start, end := file.block(at)
	for n := start; n < end; n++ {
		if m := keyLine(file.lines[n]); m != nil && m[1] == key {
			return n + 1
		}
	}
	return start + 1
}

func (file *instrumentsFile) index(name string) int {
	name = units.Normalize(name)
	return slices.IndexFunc(file.instruments, func(i Instrument) bool { return units.Normalize(i.Name) == name })
}

func isComment(line string) bool { return strings.HasPrefix(strings.TrimSpace(line), "#") }

func sameName(a, b string) bool { return units.Normalize(a) == units.Normalize(b) }

func nameTaken(name string) error {
	return errs.Invalidf(
		"there is already an instrument named %q: choose another name, or remove that one first", name)
}

func unknownInstrument(name string, known []Instrument) error {
	if len(known) == 0 {
		return errs.Invalidf("there is no instrument named %q: add it with 'aligntool instrument add'", name)
	}
	var names []string
	for _, i := range known {
		names = append(names, i.Name)
	}
	return errs.Invalidf("there is no instrument named %q: use one of %s", name, strings.Join(names, ", "))
}
