package web

import (
	"embed"
	"errors"
	"fmt"
	"html/template"
	"io"
	"io/fs"
	"net/http"
	"strings"
	"sync"

	"aligntool/internal/errs"
	"aligntool/internal/lang"
	"aligntool/internal/units"
)

//go:embed static templates pages
var kitFiles embed.FS

// MaxBody is the size limit of a request's body, unless its route states another.
const MaxBody = 64 << 10

// maxHeldBody bounds, on any route, a body that is not a file upload: a form is read whole before anyone is known.
const maxHeldBody = 16 << 20

// Config describes a set of pages.
type Config struct {
	// Files holds pages/NAME.html, each defining "title" and "main"; templates/*.html,
	// which every page can use; and static/*, served by content hash.
	Files fs.FS
	// Funcs, if set, adds template functions.
	Funcs func(Locale) template.FuncMap
	// Default is the language and unit of a browser that has chosen none. With no
	// language, the browser's own is used.
	Default Locale
}

// Site routes requests to handlers and renders their pages.
type Site struct {
	config Config
	mux    *http.ServeMux
	assets assets
	pages  map[pageKey]func() (*template.Template, error)
}

// Handler answers a request. If it returns an error, it must have written nothing.
type Handler func(w http.ResponseWriter, r *http.Request) error

// NewSite makes a site that so far serves its assets and the language and unit switch.
func NewSite(config Config) (*Site, error) {
	assets, err := loadAssets(kitFiles, config.Files)
	if err != nil {
		return nil, fmt.Errorf("load assets: %w", err)
	}
	s := &Site{
		config: config,
		mux:    http.NewServeMux(),
		assets: assets,
		pages:  map[pageKey]func() (*template.Template, error){},
	}
	for _, code := range lang.Languages() {
		for _, unit := range []units.Unit{units.MM, units.Mils} {
			s.addPages(Locale{Lang: code, Unit: unit})
		}
	}
	s.Handle("/", func(http.ResponseWriter, *http.Request) error { return NotFound() })
	s.Handle("GET "+assetPrefix+"{name}", s.assets.serve)
	s.Handle("POST /locale", setLocale)
	return s, nil
}

// addPages notes how to parse each page. A page is parsed when first shown.
func (s *Site) addPages(locale Locale) {
	shared := sync.OnceValues(func() (*template.Template, error) { return s.parseShared(locale) })
	for _, files := range []fs.FS{kitFiles, s.config.Files} {
		for _, file := range filesIn(files, "pages") {
			s.pages[pageKey{locale, pageName(file)}] = sync.OnceValues(func() (*template.Template, error) {
				set, err := shared()
				if err != nil {
					return nil, err
				}
				set, err = set.Clone()
				if err != nil {
					return nil, err
				}
				return set.ParseFS(files, file)
			})
		}
	}
}

// Handle adds a route, in the syntax of [http.ServeMux], whose body may be [MaxBody] bytes.
func (s *Site) Handle(pattern string, handler Handler) { s.HandleUpTo(pattern, MaxBody, handler) }

// HandleUpTo adds a route whose body may be limit bytes.
func (s *Site) HandleUpTo(pattern string, limit int64, handler Handler) {
	s.mux.HandleFunc(pattern, func(w http.ResponseWriter, r *http.Request) {
		limit := limit
		if !strings.HasPrefix(r.Header.Get("Content-Type"), "multipart/") {
			limit = min(limit, maxHeldBody)
		}
		if r.ContentLength > limit {
			s.Fail(w, r, &http.MaxBytesError{Limit: limit})
			return
		}
		r.Body = http.MaxBytesReader(w, wholeBody{r.Body}, limit)
		err := parseForm(r)
		if err == nil {
			err = handler(w, r)
		}
		if err != nil {
			s.Fail(w, r, err)
		}
	})
}

// wholeBody makes a body that breaks off the network's fault, whoever reads it, so that it is sent again.
type wholeBody struct{ io.ReadCloser }

func (b wholeBody) Read(p []byte) (int, error) {
	n, err := b.ReadCloser.Read(p)
	if errors.Is(err, io.ErrUnexpectedEOF) || errs.MayPass(err) {
		return n, errs.Unavailablef("the connection broke off, so nothing was saved: send it again")
	}
	return n, err
}

// parseForm runs before every handler, because FormValue would take a broken form for an empty one.
func parseForm(r *http.Request) error {
	if err := r.ParseForm(); err != nil {
		return errs.Invalidf("the form cannot be read (%w): send it again", err)
	}
	return nil
}

// ServeHTTP answers a request by its route, or with the error page.
func (s *Site) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	s.mux.ServeHTTP(w, withDefaultLocale(r, s.config.Default))
}

// Redirect sends the browser on to a page, after a form has been taken.
func Redirect(w http.ResponseWriter, r *http.Request, path string) error {
	http.Redirect(w, r, path, http.StatusSeeOther)
	return nil
}
