package web

import (
	"bytes"
	"fmt"
	"html/template"
	"io/fs"
	"net/http"
	"path"
	"strings"
)

// errorPage names the page that shows an error, as a lang.Text. A site may bring its own.
const errorPage = "error"

type pageKey struct {
	locale Locale
	name   string
}

func filesIn(files fs.FS, folder string) []string {
	names, _ := fs.Glob(files, folder+"/*") // The pattern is well formed.
	return names
}

func pageName(file string) string { return strings.TrimSuffix(path.Base(file), ".html") }

func (s *Site) parseShared(locale Locale) (*template.Template, error) {
	messages, err := s.assets.messages(locale.Lang)
	if err != nil {
		return nil, err
	}
	set := template.New("").Option("missingkey=error").Funcs(templateFuncs(locale))
	set.Funcs(template.FuncMap{"asset": s.assets.url, "scriptMessages": func() string { return messages }})
	if s.config.Funcs != nil {
		set.Funcs(s.config.Funcs(locale))
	}
	for _, files := range []fs.FS{kitFiles, s.config.Files} {
		for _, file := range filesIn(files, "templates") {
			if _, err := set.ParseFS(files, file); err != nil {
				return nil, err
			}
		}
	}
	return set, nil
}

// Render answers with pages/NAME.html inside the layout. On an error nothing has been written.
func (s *Site) Render(w http.ResponseWriter, r *http.Request, page string, data any) error {
	return s.RenderStatus(w, r, http.StatusOK, page, data)
}

// RenderStatus is [Site.Render] with another status, as for a form shown again with its fault.
func (s *Site) RenderStatus(w http.ResponseWriter, r *http.Request, status int, page string, data any) error {
	layout := "layout"
	if page == errorPage {
		layout = "error-layout" // A site's own header may need data that an error lacks.
	}
	body, err := s.execute(LocaleOf(r), page, layout, data)
	if err != nil {
		return err
	}
	answer(w, status, "text/html; charset=utf-8", body)
	return nil
}

func (s *Site) execute(locale Locale, page, layout string, data any) ([]byte, error) {
	parse, ok := s.pages[pageKey{locale, page}]
	if !ok {
		return nil, fmt.Errorf("no page %q for %v", page, locale)
	}
	set, err := parse()
	if err != nil {
		return nil, fmt.Errorf("parse page %s: %w", page, err)
	}
	var out bytes.Buffer
	if err := set.ExecuteTemplate(&out, layout, data); err != nil {
		return nil, fmt.Errorf("render page %s: %w", page, err)
	}
	return out.Bytes(), nil
}
