package web

import (
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"io/fs"
	"net/http"
	"path"
	"strings"

	"aligntool/internal/lang"
)

const assetPrefix = "/assets/"

// assets are static files under names that change with their content, so that
// a browser can keep them for ever and still never runs an old script.
type assets struct {
	hashed  map[string]string // by plain name
	content map[string][]byte // by hashed name
}

func loadAssets(sources ...fs.FS) (assets, error) {
	a := assets{hashed: map[string]string{}, content: map[string][]byte{}}
	for _, files := range sources {
		for _, file := range filesIn(files, "static") {
			content, err := fs.ReadFile(files, file)
			if err != nil {
				return assets{}, err
			}
			name, extension, sum := path.Base(file), path.Ext(file), sha256.Sum256(content)
			if assetType(name) == "" {
				return assets{}, fmt.Errorf("%s has no known content type", file)
			}
			a.hashed[name] = fmt.Sprintf("%s.%x%s", strings.TrimSuffix(name, extension), sum[:5], extension)
			a.content[a.hashed[name]] = content
		}
	}
	return a, nil
}

// assetType does not ask package mime, whose answers on Windows depend on the registry.
func assetType(name string) string {
	return map[string]string{
		".css": "text/css; charset=utf-8",
		".js":  "text/javascript; charset=utf-8",
		".svg": "image/svg+xml",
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
