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
	for _, p := range builtIn() {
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
	all := builtIn()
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
	if slices.ContainsFunc(builtIn(), func(p Protocol) bool { return p.Name == name }) {
		return Protocol{}, errs.Invalidf("%s has the name of a built-in protocol: rename the file", file.path)
	}
	var description lineProtocol
	if err := file.read(&description); err != nil {
		return Protocol{}, err
	}
	if err := description.validate(); err != nil {
		return Protocol{}, errs.Invalidf("%s: %w", file.path, err)
	}
	return description.protocol(name), nil
}

func (file protocolFile) read(into *lineProtocol) error {
	if !file.embedded {
		return textfile.ReadTOML(file.path, into)
	}
	data, err := configs.Protocols.ReadFile(file.path)
	if err != nil {
		return err
	}
	return textfile.DecodeTOML(file.path, data, into)
}
