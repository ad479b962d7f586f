package station

import (
	"cmp"
	"errors"
	"io"
	"log/slog"
	"mime"
	"net/http"
	"runtime/debug"
	"strings"
	"time"

	"aligntool/internal/errs"
	"aligntool/internal/lang"
	"aligntool/internal/report/certificate"
	"aligntool/internal/sheet"
	"aligntool/internal/sync"
	"aligntool/internal/web"
	"aligntool/internal/web/importer"
)

const (
	// maxUpload leaves room for a form's other fields beside the largest sheet.
	maxUpload = sheet.MaxBytes + web.MaxBody
	// uploadInMemory is how much of an upload is kept off the disk.
	uploadInMemory = 1 << 20
)

func (s *Station) routeFiles() {
	s.handle("GET /jobs/{id}/certificate", s.withJob(s.plainPage("certificate")))
	s.handle("GET /jobs/{id}/certificate/file", s.sendCertificate)
	s.handle("GET /files", func(w http.ResponseWriter, r *http.Request) error {
		return s.showFiles(w, r, s.importer(r).Show(nil))
	})
	s.handleUpTo("POST /files", maxUpload, s.importSheet)
	s.handle("GET /files/{name}", s.sendSheet)
	s.handle("GET /sync/file", s.sendSignedFile)
	s.handleUpTo("POST /sync/receipt", maxUpload, s.readReceipt)
	s.handle("GET /sync/receipt", s.showSync) // the page that a receipt leads to renews itself
}

// attachment sends a file's headers with its first bytes, so that an early fault can still be a page.
type attachment struct {
	w               http.ResponseWriter
	name, mediaType string
	begun           bool
}

func (a *attachment) Write(data []byte) (int, error) {
	if !a.begun {
		a.begun = true
		a.w.Header().Set("Content-Type", a.mediaType)
		a.w.Header().Set("Content-Disposition", mime.FormatMediaType("attachment", map[string]string{"filename": a.name}))
	}
	return a.w.Write(data)
}

// download breaks the connection at a fault part of the way through, so that no browser keeps half a file as a whole one.
func download(w http.ResponseWriter, name, mediaType string, write func(io.Writer) error) error {
	file := &attachment{w: w, name: name, mediaType: mediaType}
	err := write(file)
	if err != nil && file.begun {
		slog.Warn("a download was cut short", "file", name, "error", err)
		panic(http.ErrAbortHandler)
	}
	return err
}

// unprintedPage says what a certificate would lack, before it is saved.
type unprintedPage struct {
	frame
	Unprinted []lang.Text
	// Again is the address of the certificate as it is.
	Again string
}

func (s *Station) sendCertificate(w http.ResponseWriter, r *http.Request) error {
	locale := web.LocaleOf(r)
	options := certificate.Options{Lang: locale.Lang, Unit: locale.Unit}
	err := cmp.Or(ifGiven(r.FormValue("format"), &options.Format, certificate.ParseFormat), ifGiven(r.FormValue("paper"), &options.Paper, certificate.ParsePaper),
		ifGiven(r.FormValue("lang"), &options.Lang, lang.Parse))
	if err != nil {
		return err
	}
	defer debug.FreeOSMemory() // its font is large, and a station may be a small box
	file, err := certificate.Make(r.Context(), s.jobs, r.PathValue("id"), options)
	if err != nil {
		return err
	}
	// A script cannot be asked, and gets the file.
	inBrowser := strings.Contains(r.Header.Get("Accept"), "text/html")
	if len(file.Warnings) > 0 && inBrowser && r.FormValue("sure") == "" {
		query := r.URL.Query()
		query.Set("sure", "1")
		return s.site.Render(w, r, "unprinted", unprintedPage{s.frame(r, nil), file.Warnings, "?" + query.Encode()})
	}
	return download(w, file.Name, file.MediaType, func(w io.Writer) error {
		_, err := w.Write(file.Data)
		return err
	})
}

func (s *Station) sendSheet(w http.ResponseWriter, r *http.Request) error {
	name, language := r.PathValue("name"), web.LocaleOf(r).Lang
	format, err := sheet.FormatOf(name)
	if err != nil {
		return web.NotFound()
	}
	return download(w, "aligntool-"+name, format.MediaType(), func(w io.Writer) error {
		switch name {
		case "template." + string(format):
			return sheet.WriteTemplate(w, format, language)
		case "sample." + string(format):
			return sheet.WriteSample(w, format, language)
		case "jobs." + string(format):
			_, err := sheet.Export{Format: format, Language: language}.Write(r.Context(), w, s.jobs)
			return err
		}
		return web.NotFound()
	})
}

// withUpload hands use the file of a form.
func withUpload(r *http.Request, use func(name string, file io.Reader) error) error {
	err := r.ParseMultipartForm(uploadInMemory)
	if errors.Is(err, io.ErrUnexpectedEOF) || errors.Is(err, io.EOF) {
		return errs.Unavailablef("the file did not arrive (%w): send it again", err)
	} else if err != nil {
		return errs.Invalidf("the file did not arrive (%w): send it again", err)
	}
	defer func() { _ = r.MultipartForm.RemoveAll() }()
	file, header, err := r.FormFile("file")
	if err != nil {
		return errs.Invalidf("no file is chosen: choose one")
	}
	defer file.Close()
	return use(header.Filename, file)
}

type filesPage struct {
	frame
	Import *importer.Page
}

func (s *Station) importer(r *http.Request) importer.Importer {
	return importer.Importer{Jobs: s.jobs, Request: r}
}

func (s *Station) showFiles(w http.ResponseWriter, r *http.Request, page *importer.Page) error {
	return s.site.RenderStatus(w, r, page.Status, "files", filesPage{s.frame(r, nil), page})
}

func (s *Station) importSheet(w http.ResponseWriter, r *http.Request) error {
	if r.PostForm.Has("cancel") {
		return s.showFiles(w, r, s.importer(r).Cancel(r.PostForm, ""))
	}
	var page *importer.Page
	err := withUpload(r, func(name string, file io.Reader) error {
		page = s.importer(r).Take(r.Form, name, file)
		return nil
	})
	if err != nil {
		page = s.importer(r).Show(err)
	}
	return s.showFiles(w, r, page)
}

func (s *Station) sendSignedFile(w http.ResponseWriter, r *http.Request) error {
	name := "entries-" + s.config.Logbook.Station() + time.Now().Format("-20060102-1504") + ".aligntool"
	return download(w, name, "application/octet-stream", func(w io.Writer) error {
		_, err := sync.WriteFile(r.Context(), s.config.Logbook, w, false)
		return err
	})
}

func (s *Station) readReceipt(w http.ResponseWriter, r *http.Request) error {
	f, done := newForm(r), lang.Text{}
	f.check(withUpload(r, func(_ string, file io.Reader) error {
		received, err := sync.ReadReceipt(r.Context(), s.config.Logbook, file)
		if err == nil {
			done = lang.F("The receipt is read. It brought %d entries from the hub.", received)
			s.Announce()
		}
		return err
	}))
	return s.renderSync(w, r, f, done)
}
