package hub

import (
	"bytes"
	"cmp"
	"log/slog"
	"net/http"
	"time"

	"aligntool/internal/sheet"
	"aligntool/internal/web"
	"aligntool/internal/web/importer"
)

const maxSheet = sheet.MaxBytes + web.MaxBody

func (v *visit) sheetFormat() (sheet.Format, error) {
	return sheet.FormatOf("jobs." + v.Form.Get("format"))
}

func (p *Pages) export(v *visit) error {
	filter, badFilter := filterOf(v.Form)
	format, badFormat := v.sheetFormat()
	if err := cmp.Or(badFilter, badFormat); err != nil {
		return err
	}
	longTransfer(v.w)
	// A page may lag behind the log and say so. A file cannot say so.
	if err := p.jobs.Index(v.ctx); err != nil {
		return err
	}
	v.attach("jobs-"+p.book.Clock().Format(time.DateOnly)+"."+string(format), format.MediaType())
	if _, err := (sheet.Export{Format: format, Filter: filter, Language: web.LocaleOf(v.r).Lang}).Write(v.ctx, v.w, p.jobs); err != nil {
		if v.ctx.Err() == nil {
			slog.Error("an export failed", "error", err)
		}
		panic(http.ErrAbortHandler) // the browser then reports a failed download, and keeps no half of a file
	}
	return nil
}

func sendBlankSheet(v *visit) error {
	format, err := v.sheetFormat()
	if err != nil {
		return err
	}
	name, write := "field-sheet.", sheet.WriteTemplate
	if v.Form.Has("sample") {
		name, write = "field-sheet-sample.", sheet.WriteSample
	}
	var file bytes.Buffer
	if err := write(&file, format, web.LocaleOf(v.r).Lang); err != nil {
		return err
	}
	v.attach(name+string(format), format.MediaType())
	return v.send(file.Bytes())
}

func (p *Pages) importer(v *visit) importer.Importer {
	return importer.Importer{Jobs: p.jobs, Request: v.r}
}

func (p *Pages) showImport(v *visit) error { return showSheet(v, p.importer(v).Show(nil)) }

func showSheet(v *visit, page *importer.Page) error {
	v.status = page.Status
	return v.show("import", page)
}

func (p *Pages) importSheet(v *visit) error {
	if v.r.PostForm.Has("cancel") {
		return showSheet(v, p.importer(v).Cancel(v.r.PostForm, v.Me.Name))
	}
	file, err := v.upload()
	if err != nil {
		return showSheet(v, p.importer(v).Show(err))
	}
	return showSheet(v, p.importer(v).Take(v.Form, file.FileName(), file))
}
