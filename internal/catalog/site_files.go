package catalog

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"aligntool/internal/errs"
	"aligntool/internal/lang"
	"aligntool/internal/textfile"
)

// siteFolder is the catalogue files of a data folder, as paths in the order of their names.
type siteFolder struct {
	toml []string
	// text are the files that an editor saved as .toml.txt.
	text []string
	// warnings name the files that look meant for the catalogue and are in neither list.
	warnings []lang.Text
}

// listSiteFolder sorts out the files in dir, which may be "" or missing.
func listSiteFolder(dir string) (siteFolder, error) {
	names, err := visibleFiles(dir)
	if err != nil {
		return siteFolder{}, errs.Invalidf("the data folder cannot be read: %w", err)
	}
	var folder siteFolder
	for _, name := range names {
		meant := textfile.MeantName(name)
		twin := slices.IndexFunc(names, func(other string) bool { return strings.ToLower(other) == meant })
		switch {
		case isWordProcessed(meant):
			folder.warnings = append(folder.warnings, lang.F(
				"%s in the data folder is not read: save it as plain text, with a name that ends in .toml.", name))
		case !isSiteCatalogue(meant):
		case strings.ToLower(name) == meant:
			folder.toml = append(folder.toml, filepath.Join(dir, name))
		case twin >= 0:
			folder.warnings = append(folder.warnings, textfile.PassedOver(name, names[twin]))
		default:
			folder.text = append(folder.text, filepath.Join(dir, name))
		}
	}
	return folder, nil
}

// visibleFiles passes over folders, and the hidden files that editors and macOS leave.
func visibleFiles(dir string) ([]string, error) {
	if dir == "" {
		return nil, nil
	}
	entries, err := os.ReadDir(dir)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	var names []string
	for _, entry := range entries {
		if !entry.IsDir() && !strings.HasPrefix(entry.Name(), ".") {
			names = append(names, entry.Name())
		}
	}
	return names, err
}

// isSiteCatalogue passes over the folder's other settings. The name is in lower case.
func isSiteCatalogue(name string) bool {
	return filepath.Ext(name) == ".toml" && name != "site.toml" && name != "instruments.toml"
}

func isWordProcessed(name string) bool {
	_, ending, _ := strings.Cut(name, ".toml.")
	return slices.Contains([]string{"rtf", "doc", "docx", "odt"}, ending)
}
