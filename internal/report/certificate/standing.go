package certificate

import (
	"slices"

	"aligntool/internal/job"
	"aligntool/internal/lang"
	"aligntool/internal/report/document"
	"aligntool/internal/report/drawing"
	"aligntool/internal/tolerance"
)

// flag is one reason why the pages are no certificate of acceptance.
type flag struct{ word, meaning lang.Text }

// flags come gravest first. Only a job without any is printed as passed.
func (c *composer) flags() (flags []flag) {
	raise := func(is bool, word, meaning lang.Text) {
		if is {
			flags = append(flags, flag{word, meaning})
		}
	}
	standings := c.job.Summary().Reservations()
	has := func(standing job.Standing) bool { return slices.Contains(standings, standing) }
	raise(!c.verification.OK(), lang.T("NOT VERIFIED"),
		lang.T("The station's log is not as it was written: nothing here can be relied on."))
	raise(has(job.StandingCancelled), lang.T("CANCELLED"), lang.T("The job was given up, and counts for nothing."))
	raise(has(job.StandingSimulated), lang.T("SIMULATED"), lang.T("This is no record of a real machine."))
	raise(c.job.Forked, lang.T("TWO HISTORIES"), lang.T("Another account of this job exists."))
	raise(has(job.StandingRejected), lang.T("REJECTED"), lang.T("A supervisor has sent the job back."))
	raise(has(job.StandingFail), tolerance.Fail.Label(), lang.T("The installation is outside its limits."))
	if has(job.StandingNotStarted) {
		return append(flags, flag{lang.T("PLANNED"), lang.T("The work has not begun.")})
	}
	unfinished := has(job.StandingIncomplete) || has(job.StandingUnfinished)
	raise(unfinished && !has(job.StandingFail), tolerance.Incomplete.Label(), lang.T("Checks or steps are still open."))
	raise(has(job.StandingUnsigned), lang.T("NOT SIGNED"), lang.T("No one has signed for the job as it now stands."))
	raise(has(job.StandingDeviation), lang.T("DEVIATION"), lang.T("It was signed with a written deviation."))
	// Whatever else keeps the job from a clean pass, the pages never show a plain one.
	raise(len(flags) == 0 && !has(job.StandingPass), lang.T("WARNINGS"), lang.T("A warning stands against this work."))
	return flags
}

func (c *composer) reviewedAs(approved bool) bool {
	review := c.job.Reviewed()
	return review != nil && review.Change.(*job.Decision).Approved == approved
}

func (c *composer) stamp(flags []flag) lang.Text {
	switch {
	case len(flags) == 0 && c.reviewedAs(true):
		return lang.T("PASS / APPROVED")
	case len(flags) == 0:
		return lang.T("PASS / SIGNED")
	}
	var words []lang.Text
	for _, f := range flags {
		words = append(words, f.word)
	}
	return lang.JoinWith(lang.Verbatim(" / "), words...)
}

func (c *composer) document(flags []flag, paper document.Paper) document.Document {
	j := c.job
	doc := document.Document{Lang: c.Lang, Paper: paper, Created: c.now}
	title := c.title(len(flags) == 0)
	if len(flags) > 0 {
		doc.Watermark = c.in(flags[0].word)
	}
	doc.Title = j.Tag + ": " + title + " (" + c.in(c.stamp(flags)) + ")"
	doc.Header = c.header(title, flags)
	doc.Footer = document.Table{
		Plain: true, Columns: []document.Column{{Share: 1}, {Share: 2.4, Align: drawing.End}},
		Rows: []document.Row{{cell(small(c.say("Job %s", j.ID))), cell(small(c.say("Hash %s", grouped(c.hash()))))}},
	}

	findings := c.findings()
	heading := c.say("Deviations and warnings")
	pointer := lang.F("Read the deviations and warnings (%d).", len(findings.Rows))
	if len(flags) == 0 {
		// Nothing stands against a clean pass, so its findings only inform.
		heading = c.say("Remarks")
		pointer = lang.F("Read the remarks (%d).", len(findings.Rows))
	}
	cautions := j.Reminders()
	if len(findings.Rows) > 0 {
		cautions = append(cautions, pointer)
	}
	doc.Front = slices.Concat([]document.Table{c.banner(flags, cautions), c.facts()}, c.results(),
		section(heading, findings), c.signatures())
	doc.Body = slices.Concat(c.readings(), c.instruments(), c.bolts(), c.procedure(), c.notes(), c.corrections(), c.record())
	if !j.Begun() {
		// A work order has too little to say for a second page.
		doc.Front = append(doc.Front, doc.Body...)
		doc.Body = nil
	}
	return doc
}

// header has the letterhead, the title, the stamp and the number, for every page.
func (c *composer) header(title string, flags []flag) document.Table {
	stamp := cell(document.Text{Words: c.in(c.stamp(flags)), Size: document.Large, Bold: true, Mark: drawing.Pass})
	stamp.Fill = document.Good
	number := c.say("Certificate no. %s", c.number())
	if len(flags) > 0 {
		stamp.Fill = document.Alarm
		stamp.Texts[0].Mark = ""
		stamp.Texts = append(stamp.Texts, small(c.say("Not a certificate of acceptance")))
		number = c.say("Record no. %s", c.number())
	}
	if c.number() != "" {
		stamp.Texts = append(stamp.Texts, small(number))
	}
	name := cell(bold(c.letterhead.company), document.Text{Words: title, Size: document.Title, Bold: true},
		plain(c.job.Tag+" / "+c.job.PartName()))
	columns := []document.Column{{Share: 3.2}, {Share: 1.8, Align: drawing.Middle}}
	row := document.Row{name, stamp}
	if logo := c.letterhead.logo; logo != nil {
		const height = 42
		width := min(height*logo.Aspect(), 2.5*height)
		share := (width + 8) / 100 // A share is about 100 points.
		columns[0].Share -= share
		columns = slices.Insert(columns, 0, document.Column{Share: share})
		row = slices.Insert(row, 0, document.Cell{Photo: logo, Height: height})
	}
	return document.Table{Plain: true, Columns: columns, Rows: []document.Row{row}}
}

// title says what sort of work the pages speak for, so that tightened bolts are never taken for an alignment.
func (c *composer) title(passed bool) string {
	switch kind := c.job.Kind; {
	case kind == job.KindAlign && passed:
		return c.say("Alignment certificate")
	case kind == job.KindAlign:
		return c.say("Alignment record")
	case kind == job.KindBolts && passed:
		return c.say("Tightening certificate")
	case kind == job.KindBolts:
		return c.say("Tightening record")
	case passed:
		return c.say("Installation certificate")
	}
	return c.say("Installation record")
}

// whatPassed claims no more than was measured.
func (c *composer) whatPassed() lang.Text {
	if c.job.AsLeft() == nil {
		return lang.Join(lang.T("Every step is done, and the job is signed."), c.torqueEvidence(),
			lang.T("No alignment was measured."))
	}
	return lang.Join(lang.T("The alignment is within its limits, every step is done, and the job is signed."),
		c.torqueEvidence())
}

// torqueEvidence says what the tightening rests on. It is empty for a job without any.
func (c *composer) torqueEvidence() lang.Text {
	var done, measured int
	for _, group := range c.job.Bolts {
		count := countMarks(group.Marks)
		done += count.done
		measured += count.measured
	}
	switch {
	case done == 0:
		return lang.Text{}
	case measured == 0:
		return lang.T("No torque was measured: the tightening is the fitter's word.")
	case measured == done:
		return lang.T("A torque was recorded for every tightening.")
	}
	return lang.F("A torque was recorded for %d of %d tightenings; the rest are the fitter's word.", measured, done)
}

// banner says in sentences what the stamp means, and what else the reader must not miss.
func (c *composer) banner(flags []flag, cautions []lang.Text) document.Table {
	banner := cell(plain(c.in(c.whatPassed())), bold(c.in(lang.Join(cautions...))))
	banner.Fill = document.Good
	if len(flags) > 0 {
		var meanings []lang.Text
		for _, f := range flags {
			meanings = append(meanings, f.meaning)
		}
		banner.Texts[0] = document.Text{Words: c.in(lang.Join(meanings...)), Size: document.Large, Bold: true}
		banner.Fill = document.Alarm
	}
	return document.Table{Plain: true, Rows: []document.Row{{banner}}}
}
