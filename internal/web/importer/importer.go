// Package importer is the import page's work, which the station and the hub share.
// The templates "sheet-…" of the page kit show its [Page].
package importer

import (
	"cmp"
	"errors"
	"io"
	"maps"
	"net/http"
	"net/url"
	"slices"
	"strings"

	"aligntool/internal/lang"
	"aligntool/internal/report"
	"aligntool/internal/sheet"
	"aligntool/internal/store"
	"aligntool/internal/tolerance"
	"aligntool/internal/web"
)

const (
	// shownRows keeps the answer to a long sheet readable. Rows that failed or are in doubt come first.
	shownRows    = 200
	shownImports = 5
)

// Page is what the import page shows.
type Page struct {
	// Status is the HTTP status to answer with.
	Status int
	// Mappings are the names of the saved ones, and Mapping that of the one in use.
	Mappings []string
	Mapping  string
	Imports  []sheet.PastImport

	// Done says what has been saved or cancelled, apart from rows, and Problem why it could not be.
	Done, Problem lang.Text
	File          string
	Faults        []sheet.Fault
	MoreFaults    int
	Warnings      []lang.Text
	Columns       []sheet.Column

	Rows []Row
	// Saved says that the rows were imported, and not only tried.
	Saved                        bool
	Total, New, Failed, MoreRows int
}

// Row is one job of the sheet.
type Row struct {
	sheet.Outcome
	Mark   report.Outcome
	Values []lang.Text
}

// Already is how many rows an earlier import saved.
func (p *Page) Already() int { return p.Total - p.New }

// Meanings are what a column can be taken for.
func (*Page) Meanings() []sheet.MeaningGroup { return sheet.Meanings() }

// Importer answers one request.
type Importer struct {
	Jobs    *store.Store
	Request *http.Request
}

func (i Importer) mappings() sheet.Mappings { return sheet.MappingsIn(i.Jobs.Logbook().Dir()) }

// Show returns the page with no sheet on it, and with err if that is not nil.
func (i Importer) Show(err error) *Page { return i.finish(&Page{}, err) }

// finish adds what the data folder holds by now, and what went wrong.
func (i Importer) finish(page *Page, err error) *Page {
	page.Status = http.StatusOK
	page.Mappings = i.mappings().Names()
	for past := range sheet.PastImports(i.Jobs) {
		page.Imports = append(page.Imports, past)
		if len(page.Imports) == shownImports {
			break
		}
	}
	if faults, ok := errors.AsType[*sheet.Faults](err); ok {
		page.Status = http.StatusBadRequest
		page.File = faults.File
		page.Faults = faults.List
		page.MoreFaults = faults.More
	} else if err != nil {
		page.Status, page.Problem = web.Explain(i.Request, err)
	}
	return page
}

// Cancel cancels the import that the form's field "cancel" names. If by is empty, each job's last author does so.
func (i Importer) Cancel(form url.Values, by string) *Page {
	past, err := sheet.FindImport(i.Jobs, form.Get("cancel"))
	if err != nil {
		return i.Show(err)
	}
	cancelled, err := past.Cancel(i.Request.Context(), i.Jobs, by, form.Get("reason"))
	if err != nil {
		return i.Show(err)
	}
	done := lang.F("The import of %s is cancelled. Jobs cancelled: %d.", past.File, cancelled)
	return i.finish(&Page{Done: done}, nil)
}

// Take reads an uploaded sheet by what the form says of it. The field "do" is "import" to save its rows,
// "save" to save the mapping, and anything else to save nothing.
func (i Importer) Take(form url.Values, name string, file io.Reader) *Page {
	page := &Page{Mapping: form.Get(string(sheet.OptionMapping))}
	err := i.take(page, form, name, file)
	return i.finish(page, err)
}

func (i Importer) take(page *Page, form url.Values, name string, file io.Reader) error {
	mapping, options, badOptions := i.mappingOf(form)
	site, badSite := i.Jobs.Site()
	if err := cmp.Or(badOptions, badSite); err != nil {
		return err
	}
	read, err := sheet.Read(name, file, site, options)
	if faults, ok := errors.AsType[*sheet.Faults](err); ok {
		page.Columns = faults.Columns
	} else if err == nil {
		page.Columns = read.Columns
	}
	if form.Get("do") == "save" && page.Columns != nil {
		i.saveMapping(page, form.Get("save-as"), mapping)
	}
	if err != nil {
		return err
	}
	page.Saved = form.Get("do") == "import"
	judge := read.Try
	if page.Saved {
		judge = read.Save
	}
	outcomes, err := judge(i.Request.Context(), i.Jobs)
	page.Warnings = read.Warnings
	page.addRows(read, outcomes)
	return err
}

// mappingOf is the saved mapping that the form names, with all that the user has picked since.
// Column N has its name in the field "column-N" and, once picked, its meaning in "meaning-N".
func (i Importer) mappingOf(form url.Values) (sheet.Mapping, sheet.Options, error) {
	var mapping sheet.Mapping
	if name := form.Get(string(sheet.OptionMapping)); name != "" {
		var err error
		if mapping, err = i.mappings().Load(name); err != nil {
			return mapping, sheet.Options{}, err
		}
	}
	for _, key := range slices.Sorted(maps.Keys(form)) {
		if number, isPick := strings.CutPrefix(key, "meaning-"); isPick && form.Get(key) != "" {
			mapping.Pick(form.Get("column-"+number), form.Get(key))
		}
	}
	return mapping.With(form.Get)
}

func (i Importer) saveMapping(page *Page, name string, mapping sheet.Mapping) {
	saved, err := i.mappings().Save(name, mapping)
	if err != nil {
		_, page.Problem = web.Explain(i.Request, err)
		return
	}
	page.Mapping = saved
	page.Done = lang.F("The mapping is saved as %s.", saved)
}

func (p *Page) addRows(read *sheet.Sheet, outcomes []sheet.Outcome) {
	var first, others []sheet.Outcome
	for _, outcome := range outcomes {
		if !outcome.Already {
			p.New++
		}
		if outcome.Verdict == tolerance.Fail {
			p.Failed++
		}
		if outcome.Verdict == tolerance.Fail || outcome.Doubted {
			first = append(first, outcome)
		} else {
			others = append(others, outcome)
		}
	}
	p.Total = len(outcomes)
	p.MoreRows = max(0, p.Total-shownRows)
	for _, outcome := range slices.Concat(first, others)[:p.Total-p.MoreRows] {
		p.Rows = append(p.Rows, Row{outcome, report.OutcomeOf(outcome.Summary), read.Values(outcome.Row)})
	}
}
