// Package certificate prints a job for handover. It says what is on the page;
// package document sets it as PDF or HTML.
package certificate

import (
	"cmp"
	"context"
	"errors"
	"mime"
	"slices"
	"strings"
	"time"
	"unicode"

	"aligntool/internal/errs"
	"aligntool/internal/job"
	"aligntool/internal/lang"
	"aligntool/internal/logbook"
	"aligntool/internal/report/document"
	"aligntool/internal/report/drawing"
	"aligntool/internal/store"
	"aligntool/internal/sync"
	"aligntool/internal/units"
)

// Format is a kind of file, named as its ending.
type Format string

// The formats.
const (
	PDF  Format = "pdf"
	HTML Format = "html"
)

// ParseFormat reads a format's name. No name is PDF.
func ParseFormat(name string) (Format, error) {
	switch units.Normalize(name) {
	case "", "pdf":
		return PDF, nil
	case "html", "htm":
		return HTML, nil
	}
	return "", errs.Invalidf("%.40q is no format for a certificate: use pdf or html", name)
}

// Paper is a size of paper.
type Paper string

// The sizes.
const (
	A4     Paper = "a4"
	Letter Paper = "letter"
)

// ParsePaper reads a paper's name. No name is A4.
func ParsePaper(name string) (Paper, error) {
	if paper := cmp.Or(Paper(units.Normalize(name)), A4); paper == A4 || paper == Letter {
		return paper, nil
	}
	return "", errs.Invalidf("%.40q is no size of paper: use a4 or letter", name)
}

func (p Paper) size() document.Paper {
	if p == Letter {
		return document.Paper{Width: 612, Height: 792}
	}
	return document.Paper{Width: 595.28, Height: 841.89}
}

// Options say how to print. The zero Options are a PDF in English and millimetres, on A4.
type Options struct {
	Format Format
	Lang   lang.Code
	Unit   units.Unit
	Paper  Paper
}

// File is a finished certificate.
type File struct {
	Data      []byte
	Name      string // fit for any file system
	MediaType string
	// Hash is the one that is printed, for verify.
	Hash logbook.Hash
	// Number is the certificate's own, and empty until the job is signed.
	Number string
	// Passed is false if the pages are marked as no certificate of acceptance. Stamp is what heads each.
	Passed bool
	Stamp  lang.Text
	// Warnings say what could not be printed as it was recorded.
	Warnings []lang.Text
}

// Disposition is the Content-Disposition header that downloads the file under its name.
func (f *File) Disposition() string {
	return mime.FormatMediaType("attachment", map[string]string{"filename": f.Name})
}

// Make prints a job as it now stands, whatever that is: the pages say so.
func Make(ctx context.Context, jobs *store.Store, id string, options Options) (*File, error) {
	j, err := jobs.Get(ctx, id)
	if err != nil {
		return nil, err
	}
	c := &composer{job: j, Locale: drawing.Locale{Lang: cmp.Or(options.Lang, lang.English), Unit: options.Unit}}
	if err := jobs.Logbook().Read(ctx, c.gather); err != nil {
		return nil, err
	}
	folder := openFolder(jobs)
	c.letterhead = folder.letterhead()
	flags := c.flags()
	file := &File{
		Hash: c.hash(), Number: c.number(), Passed: len(flags) == 0, Stamp: c.stamp(flags),
		Warnings: slices.Concat(c.letterhead.warnings, c.unprinted),
	}
	doc := c.document(flags, options.Paper.size())
	if options.Format == HTML {
		file.Name, file.MediaType = fileName(j, HTML), "text/html; charset=utf-8"
		file.Data, err = doc.HTML()
		return file, err
	}
	file.Name, file.MediaType = fileName(j, PDF), "application/pdf"
	return file, file.setPDF(doc, folder)
}

func fileName(j *job.Job, format Format) string {
	const longest = 40 // characters of the tag, which may take four bytes each
	words := strings.FieldsFunc(j.Tag, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
	tag := []rune(strings.Join(words, "-"))
	day := strings.Map(func(r rune) rune {
		if r == '-' || r >= '0' && r <= '9' {
			return r
		}
		return -1
	}, j.Day())
	return cmp.Or(string(tag[:min(len(tag), longest)]), "job") + "_" + day + "." + string(format)
}

// composer holds all that a certificate is made from.
type composer struct {
	drawing.Locale
	job          *job.Job
	now          time.Time
	station      string
	letterhead   letterhead
	verification logbook.Verification
	photos       map[logbook.Hash]*document.Photo // nil for one that cannot be shown
	unprinted    []lang.Text
}

func (c *composer) gather(tx *logbook.Tx) error {
	names, err := sync.StationNames(tx)
	if err != nil {
		return err
	}
	c.now, c.station, c.photos = tx.Now(), names[c.job.Station], map[logbook.Hash]*document.Photo{}
	for _, note := range c.job.Notes {
		for _, attachment := range note.Photos {
			data, err := tx.Attachment(attachment.Hash)
			if err != nil && !errors.Is(err, logbook.ErrNotFound) {
				return err
			}
			if c.photos[attachment.Hash], err = document.NewPhoto(data, job.MaxPhotoSide); err != nil {
				c.unprinted = append(c.unprinted, lang.F("The photo of entry %d cannot be shown: %s.", note.Seq, err))
			}
		}
	}
	c.verification, err = tx.VerifyStation(c.job.Station, job.SubjectOf(c.job.ID))
	return err
}

// hash names the job's state: its last entry or, before any, its work order.
func (c *composer) hash() logbook.Hash { return cmp.Or(c.job.Head, c.job.Opened.Hash) }

// number is the job's id and the start of its signature's hash. It is the same wherever and whenever the job is
// printed, outlasts a decision and a re-check, and changes if the job is signed again.
func (c *composer) number() string {
	if c.job.Signature == nil {
		return ""
	}
	return c.job.ID + "-" + c.job.Signature.Hash.String()[:6]
}
