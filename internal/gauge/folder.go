package gauge

import (
	"errors"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"aligntool/configs"
	"aligntool/internal/errs"
	"aligntool/internal/gauge/codec"
	"aligntool/internal/textfile"
)

// Folder is a data folder, which may hold named instruments and a site's own
// protocols. The empty Folder has the product's protocols only.
type Folder string

// Protocol finds a protocol by name. A faulty file of another name does not get in its way.
func (f Folder) Protocol(name string) (Protocol, error) {
	files, err := f.protocolFiles()
	if err != nil {
		return Protocol{}, err
	}
	if file, ok := files[name]; ok {
		return file.load(name)
	}
	var names []string
	for _, p := range codec.BuiltIn() {
		if p.Name == name {
			return p, nil
		}
		names = append(names, p.Name)
	}
	return Protocol{}, errs.Invalidf("unknown protocol %q: use one of %s",
		name, strings.Join(append(names, slices.Sorted(maps.Keys(files))...), ", "))
}

// Protocols lists all that can be used, even when it also returns an error about files that cannot.
func (f Folder) Protocols() ([]Protocol, error) {
	all := codec.BuiltIn()
	files, firstErr := f.protocolFiles()
	for _, name := range slices.Sorted(maps.Keys(files)) {
		if p, err := files[name].load(name); err == nil {
			all = append(all, p)
		} else if firstErr == nil {
			firstErr = err
		}
	}
	return all, firstErr
}

type protocolFile struct {
	path     string
	embedded bool
}

// protocolFiles maps names to files. A site's file replaces an example of the same name.
func (f Folder) protocolFiles() (map[string]protocolFile, error) {
	files := map[string]protocolFile{}
	add := func(entries []fs.DirEntry, dir string, embedded bool) {
		for _, entry := range entries {
			name, _ := parseProtocolName(entry.Name())
			if name, ok := strings.CutSuffix(name, ".toml"); ok && !entry.IsDir() && !strings.HasPrefix(name, ".") {
				files[name] = protocolFile{dir + entry.Name(), embedded}
			}
		}
	}
	examples, err := configs.Protocols.ReadDir("protocols")
	add(examples, "protocols/", true)
	if f == "" || err != nil {
		return files, err
	}
	dir := filepath.Join(string(f), "protocols")
	own, err := os.ReadDir(dir)
	if err != nil && !errors.Is(err, os.ErrNotExist) {
		return files, errs.Invalidf("cannot read the site's protocols (%w): check the folder and its permissions", err)
	}
	add(own, dir+string(filepath.Separator), false)
	return files, nil
}

func (file protocolFile) load(name string) (Protocol, error) {
	if slices.ContainsFunc(codec.BuiltIn(), func(p Protocol) bool { return p.Name == name }) {
		return Protocol{}, errs.Invalidf("%s has the name of a built-in protocol: rename the file", file.path)
	}
	var description codec.LineProtocol
	if err := file.read(&description); err != nil {
		return Protocol{}, err
	}
	p, err := description.Protocol(name)
	if err != nil {
		return Protocol{}, errs.Invalidf("%s: %w", file.path, err)
	}
	return p, nil
}

func (file protocolFile) read(into *codec.LineProtocol) error {
	if !file.embedded {
		return textfile.ReadTOML(file.path, into)
	}
	data, err := configs.Protocols.ReadFile(file.path)
	if err != nil {
		return err
	}
	return textfile.DecodeTOML(file.path, data, into)
}

// prepare checks an instrument's settings, and returns it with them in their
// standard form and its protocol as they change it.
func (f Folder) prepare(i Instrument) (Instrument, *Protocol, error) {
	for _, setting := range i.settings() {
		if err := setting.set(setting.get()); err != nil {
			return i, nil, errs.Invalidf("%s: %w", setting.Key, err)
		}
	}
	if i.CalibrationMonths > 0 && i.Calibrated == "" && i.CalibrationDue == "" {
		return i, nil, errs.Invalidf("a calibration interval needs the date of the last calibration (--calibrated)")
	}
	if i.Protocol == "" {
		return i, nil, errs.Invalidf("no protocol is given (--protocol): 'aligntool detect' suggests one")
	}
	p, err := f.Protocol(i.Protocol)
	if err != nil {
		return i, nil, err
	}
	p = p.With(i.Options)
	for _, key := range p.Needs {
		if i.Get(key) == "" {
			return i, nil, missingSetting(&p, key)
		}
	}
	return i, &p, p.Accepts(i.setup())
}

func missingSetting(p *Protocol, key string) error {
	if key == "unit" {
		return errs.Invalidf(
			"%s frames do not name their unit: give the unit that the instrument shows, like --unit %s",
			p.Name, p.UsualUnit())
	}
	return errs.Invalidf("%s frames cannot be read without the sensor's %s: give it with --%[2]s", p.Name, key)
}
