package web

import (
	"bytes"
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"io/fs"
	"maps"
	"net/http"
	"path"
	"strings"

	"aligntool/internal/lang"
)

const assetPrefix = "/assets/"

// assets are static files under names that change with their content, so that
// a browser can keep them for ever and still never runs an old script.
type assets struct {
	hashed  map[string]string // The keys are plain names.
	content map[string][]byte // The keys are hashed names.
}

// loadAssets gathers the fonts and each source's static folder.
func loadAssets(sources ...fs.FS) (assets, error) {
	fonts, err := fontAssets()
	if err != nil {
		return assets{}, err
	}
	a := assets{hashed: maps.Clone(fonts.hashed), content: maps.Clone(fonts.content)}
	for _, files := range sources {
		for _, file := range filesIn(files, "static") {
			content, err := fs.ReadFile(files, file)
			if err != nil {
				return assets{}, err
			}
			if assetType(file) == "" {
				return assets{}, fmt.Errorf("%s has no known content type", file)
			}
			if path.Ext(file) == ".css" {
				content = fonts.linkFrom(content)
			}
			a.add(path.Base(file), content)
		}
	}
	return a, nil
}

func (a assets) add(name string, content []byte) {
	extension := path.Ext(name)
	sum := sha256.Sum256(content)
	hashed := fmt.Sprintf("%s.%x%s", strings.TrimSuffix(name, extension), sum[:5], extension)
	a.hashed[name] = hashed
	a.content[hashed] = content
}

// linkFrom returns a style sheet in which each url(NAME) of one of these assets has its hashed name.
func (a assets) linkFrom(style []byte) []byte {
	for name, hashed := range a.hashed {
		style = bytes.ReplaceAll(style, []byte("url("+name+")"), []byte("url("+hashed+")"))
	}
	return style
}

// assetType does not ask package mime, whose answers on Windows depend on the registry.
func assetType(name string) string {
	return map[string]string{
		".css": "text/css; charset=utf-8",
		".js":  "text/javascript; charset=utf-8",
		".svg": "image/svg+xml",
		".ttf": "font/ttf",
	}[path.Ext(name)]
}

func (a assets) url(name string) (string, error) {
	hashed, ok := a.hashed[name]
	if !ok {
		return "", fmt.Errorf("no asset %q", name)
	}
	return assetPrefix + hashed, nil
}

func (a assets) serve(w http.ResponseWriter, r *http.Request) error {
	name := r.PathValue("name")
	content, ok := a.content[name]
	if !ok {
		return NotFound()
	}
	w.Header().Set("Cache-Control", "public, max-age=31536000, immutable")
	answer(w, http.StatusOK, assetType(name), content)
	return nil
}

// messages returns a JSON object with the translation of each message that a script marks.
func (a assets) messages(code lang.Code) (string, error) {
	translations := map[lang.ID]string{}
	for name, content := range a.content {
		if path.Ext(name) != ".js" {
			continue
		}
		for _, id := range lang.MessagesIn(string(content)) {
			if words := lang.T(id).In(code); words != string(id) {
				translations[id] = words
			}
		}
	}
	encoded, err := json.Marshal(translations)
	return string(encoded), err
}
