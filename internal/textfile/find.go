package textfile

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"aligntool/internal/lang"
)

// MeantName returns a file's name in lower case, without the .txt that editors add unasked.
func MeantName(name string) string { return strings.TrimSuffix(strings.ToLower(name), ".txt") }

// Find returns the path of the file in dir that was meant to be called name,
// whatever its case and even with .txt added. Of several it takes the exact
// name, or else the closest, and the warning names those that it passed over.
// Without any it returns the exact name's path, at which there is no file.
func Find(dir, name string) (path string, warning lang.Text, err error) {
	entries, err := os.ReadDir(dir)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return "", lang.Text{}, err
	}
	var found []string
	for _, entry := range entries {
		if !entry.IsDir() && MeantName(entry.Name()) == MeantName(name) {
			found = append(found, entry.Name())
		}
	}
	if len(found) == 0 {
		return filepath.Join(dir, name), lang.Text{}, nil
	}
	chosen := name
	if !slices.Contains(found, name) {
		chosen = slices.MinFunc(found, func(a, b string) int { return len(a) - len(b) })
	}
	for _, other := range found {
		if other != chosen {
			warning = lang.Join(warning, PassedOver(other, chosen))
		}
	}
	return filepath.Join(dir, chosen), warning, nil
}

// PassedOver is the warning for a file that was not read because another has nearly its name.
func PassedOver(unread, read string) lang.Text {
	return lang.F("%s in the data folder is not read, because %s is: merge the two, or remove one.", unread, read)
}
