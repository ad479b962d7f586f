package main

import (
	"io/fs"
	"os"
	"path"
	"slices"
	"strings"

	"aligntool/internal/logbook"
	"aligntool/internal/textfile"
)

// maxSettingBytes is more than the largest font.
const maxSettingBytes = 64 << 20

// isSetting reports whether a file of the data folder is needed to carry on, going by its name.
// The folder may also hold earlier backups, exports and certificates, which are not.
func isSetting(name string) bool {
	folder, base := path.Split(name)
	if strings.HasPrefix(base, ".") {
		return false
	}
	if folder != "" {
		return true
	}
	return slices.Contains([]string{
		".toml",
		".ttf", ".ttc", ".otf",
		".png", ".jpg", ".jpeg", ".svg",
		".pem", ".crt", ".cer", ".key",
	}, path.Ext(textfile.MeantName(base)))
}

// settingsIn reads the files that a backup holds beside the logbook, and names those that it cannot.
// Tablets' pairings are not among them, or a restore would let a revoked tablet back in.
func settingsIn(dir string) (files []logbook.File, leftOut []string) {
	folder := os.DirFS(dir)
	var names []string
	for _, pattern := range []string{"*", "protocols/*", "mappings/*"} {
		found, _ := fs.Glob(folder, pattern) // The patterns are well formed.
		names = append(names, found...)
	}
	for _, name := range names {
		info, err := fs.Stat(folder, name)
		if !isSetting(name) || err == nil && !info.Mode().IsRegular() {
			continue
		}
		if err != nil || info.Size() > maxSettingBytes {
			leftOut = append(leftOut, name)
			continue
		}
		data, err := fs.ReadFile(folder, name)
		if err != nil {
			leftOut = append(leftOut, name)
			continue
		}
		files = append(files, logbook.File{Name: name, Data: data})
	}
	return files, leftOut
}
