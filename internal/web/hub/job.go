package hub

import (
	"cmp"
	"fmt"
	"net/url"
	"slices"

	"aligntool/internal/errs"
	"aligntool/internal/job"
	"aligntool/internal/lang"
	"aligntool/internal/logbook"
	"aligntool/internal/report"
	"aligntool/internal/report/certificate"
	"aligntool/internal/report/drawing"
	"aligntool/internal/store"
	"aligntool/internal/web"
)

type jobPage struct {
	*job.Job
	Summary      job.Summary
	Outcome      report.Outcome
	Histories    []*job.Job // all of them, this one too
	Verification logbook.Verification
	From         station

	Checks    []job.Comparison
	Positions []position
	SoftFoot  *drawing.SoftFoot
	Groups    []boltTable
	SetAside  []entry // voided, or replaced by a later reading
	Entries   []entry
	RecheckIs job.RecheckState
}

// State changes whenever the page would, so that a script can tell that it is out of date.
func (j jobPage) State() string {
	return fmt.Sprint(j.Head, j.FromHub(), len(j.Decisions), len(j.Histories))
}

// SoftFootSource is where the values of the drawn soft-foot check came from.
func (j jobPage) SoftFootSource() (source *job.Source) {
	for _, record := range j.Log {
		if _, is := record.Change.(*job.SoftFoot); is && record.Voided == nil {
			source = record.Source()
		}
	}
	return source
}

// FromHub is the number of the hub's last entry about the job, to set against what the station has fetched.
func (j jobPage) FromHub() int64 {
	switch {
	case len(j.Decisions) > 0:
		return j.Decisions[len(j.Decisions)-1].Seq
	case j.Withdrawal != nil:
		return j.Withdrawal.Seq
	case !j.Begun():
		return j.Opened.Seq
	}
	return 0
}

// Holds reports whether a decision is the one that gives the job its status.
func (j jobPage) Holds(decision *job.Decision) bool { return decision == j.Decision() }

// Knows reports whether a state belongs to this history of the job.
func (j jobPage) Knows(head logbook.Hash) bool {
	return slices.ContainsFunc(j.Log, func(r job.Record) bool { return r.Hash == head })
}

func (p *Pages) showJob(v *visit) error {
	id := v.r.PathValue("id")
	histories, err := p.jobs.Histories(v.ctx, id)
	if err != nil {
		return err
	}
	at := slices.IndexFunc(histories, func(j *job.Job) bool { return j.ID == id })
	if at < 0 {
		return errs.Invalidf("%w with this address: it may not have reached the hub yet", store.ErrNoJob)
	}
	j := histories[at]
	page := jobPage{
		Job: j, Summary: j.Summary(), Histories: histories, RecheckIs: j.Recheck.State(p.book.Clock()),
		Checks: j.Compare(), Positions: positions(j), SoftFoot: report.SoftFoot(j), Groups: boltTables(j),
	}
	page.Entries, page.SetAside = entries(j, web.LocaleOf(v.r).Unit)
	page.Verification, err = logbook.Get(v.ctx, p.book, func(tx *logbook.Tx) (logbook.Verification, error) { return tx.VerifySubject(job.SubjectOf(id)) })
	if err != nil {
		return err
	}
	page.Outcome = report.OutcomeOf(page.Summary)
	if !page.Verification.OK() {
		page.Outcome = report.Outcome{Tone: "fail", Icon: "cross", Label: lang.T("The record does not verify")}
	}
	fleet, err := p.fleet(v.ctx)
	if err != nil {
		return err
	}
	page.From = fleet.Of(j.Station)
	return v.show("job", page)
}

func (p *Pages) decide(v *visit) (err error) {
	id, comment := v.r.PathValue("id"), v.Form.Get("comment")
	switch choice := v.Form.Get("decision"); choice {
	case "withdraw":
		_, err = p.jobs.Withdraw(v.ctx, id, v.actor(), comment)
	case "approve", "reject":
		decision := job.Decision{Approved: choice == "approve", Comment: comment}
		if err = decision.Head.UnmarshalText([]byte(v.Form.Get("head"))); err == nil {
			_, err = p.jobs.Decide(v.ctx, id, v.actor(), decision)
		}
	default:
		err = errs.Invalidf("choose to approve or to reject")
	}
	if err != nil {
		return v.refuse(err, p.showJob)
	}
	return v.redirect(v.r.URL.EscapedPath())
}

func (p *Pages) sendCertificate(v *visit) error {
	locale := web.LocaleOf(v.r)
	format, badFormat := certificate.ParseFormat(v.Form.Get("format"))
	paper, badPaper := certificate.ParsePaper(v.Form.Get("paper"))
	language, badLanguage := lang.Parse(cmp.Or(v.Form.Get("lang"), string(locale.Lang)))
	if err := cmp.Or(badFormat, badPaper, badLanguage); err != nil {
		return err
	}
	file, err := certificate.Make(v.ctx, p.jobs, v.r.PathValue("id"), certificate.Options{Format: format, Lang: language, Unit: locale.Unit, Paper: paper})
	if err != nil {
		return err
	}
	if len(file.Warnings) > 0 && !v.sure() {
		return v.ask(lang.Join(file.Warnings...), lang.T("Save it as it is"), "/jobs/"+url.PathEscape(v.r.PathValue("id")))
	}
	v.attach(file.Name, file.MediaType)
	return v.send(file.Data)
}

func (p *Pages) sendPhoto(v *visit) error {
	j, err := p.jobs.Get(v.ctx, v.r.PathValue("id"))
	if err != nil {
		return err
	}
	photo, err := p.jobs.Photo(v.ctx, j, v.r.PathValue("hash"))
	if err != nil || photo == nil {
		return cmp.Or(err, web.NotFound())
	}
	v.w.Header().Set("Content-Type", photo.MediaType)
	return v.send(photo.Data)
}
