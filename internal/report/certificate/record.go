package certificate

import (
	"slices"
	"strconv"
	"strings"

	"aligntool/internal/catalog"
	"aligntool/internal/job"
	"aligntool/internal/lang"
	"aligntool/internal/report/document"
	"aligntool/internal/report/drawing"
)

// procedure lists the steps down two columns, each with what shows that it was done.
func (c *composer) procedure() []document.Table {
	half := []document.Column{c.column(3, drawing.Start, "Step"), c.column(1.1, drawing.Start, "Confirmed by")}
	steps := c.job.Steps
	table := document.Table{Columns: slices.Concat(half, half), Rows: make([]document.Row, (len(steps)+1)/2)}
	for i, step := range steps {
		row := &table.Rows[i%len(table.Rows)]
		*row = append(*row, c.step(step)...)
	}
	return section(c.say("Procedure"), table)
}

func (c *composer) step(step job.Step) document.Row {
	title := fine(strconv.Itoa(step.Number) + ". " + c.in(step.Title))
	title.Mark = drawing.Pass
	if len(c.job.Parts) > 1 && step.Part != "" {
		title.Words += c.say(" (%s)", step.Part)
	}
	if step.MeasuredGap > 0 {
		gaps := lang.F("%s asked for, %s measured", step.Gap.Format(c.Unit), step.MeasuredGap.Format(c.Unit))
		title.Words += c.say(" (%s)", gaps)
	}
	by := small(c.say("see Readings"))
	switch {
	case !step.Done:
		title.Mark = drawing.Incomplete
		by = document.Text{Words: c.say("not done"), Size: document.Small, Bold: true}
	case step.Confirmed != nil:
		by = small(c.byWhom(*step.Confirmed))
	case step.Kind == catalog.TightenStep:
		by = small(c.say("see Bolts"))
	}
	return document.Row{cell(title), cell(by)}
}

// notes are the written ones, and then the photos two abreast.
func (c *composer) notes() []document.Table {
	written := document.Table{Columns: shares(drawing.Start, 1)}
	if order := c.job.Order; order != nil && order.Note != "" {
		written.Rows = append(written.Rows, document.Row{cell(plain(c.say("Work order: %s", order.Note)))})
	}
	var photos document.Row
	for _, record := range c.job.Notes {
		texts := []document.Text{plain(record.Change.(*job.Note).Text), small(c.byWhom(record.Stamp))}
		if len(record.Photos) == 0 {
			written.Rows = append(written.Rows, document.Row{cell(texts...)})
		}
		for _, attachment := range record.Photos {
			shown := cell(texts...)
			if shown.Photo = c.photos[attachment.Hash]; shown.Photo != nil {
				shown.Height = 185
			} else {
				shown.Texts = slices.Insert(shown.Texts, 0, bold(c.say("This photo cannot be shown.")))
			}
			photos = append(photos, shown)
		}
	}
	return append(section(c.say("Notes"), written), section(c.say("Photos"), abreast(photos, 2, drawing.Middle))...)
}

// corrections show what was voided, and why.
func (c *composer) corrections() []document.Table {
	table := document.Table{Columns: []document.Column{
		c.column(0.7, drawing.End, "Entry"), c.column(5, drawing.Start, "What it said"), c.column(4, drawing.Start, "Why it was voided"),
	}}
	for _, record := range c.job.Log {
		if void := record.Voided; void != nil {
			table.Rows = append(table.Rows, document.Row{
				cell(plain(strconv.FormatInt(record.Seq, 10))), cell(plain(c.in(c.job.Describe(record, c.Unit))), small(c.byWhom(record.Stamp))),
				cell(plain(void.Reason), small(c.byWhom(void.Stamp))),
			})
		}
	}
	return section(c.say("Voided entries"), table)
}

// record says in a few lines how to check the paper against the logbook.
func (c *composer) record() []document.Table {
	j := c.job
	chain := lang.T("The station's hash chain was intact.")
	if !c.verification.OK() {
		chain = lang.T("The station's hash chain was BROKEN.")
	}
	about := fine(c.in(lang.Join(
		lang.F("Job %s, at station %s; entries: %d.", j.ID, strings.TrimSpace(c.station+" "+j.Station), len(j.Log)),
		lang.F("Times without a date are of %s (UTC%s).", j.Day(), zone(j.Opened.Time)),
		lang.F("Printed %s.", moment(c.now)), chain,
		lang.T("The hash at the foot of each page seals the job's entries. To confirm it, run this at the station or the hub:"))))
	command := fine("aligntool verify " + grouped(c.hash()))
	command.Bold = true
	texts := []document.Text{about, command}
	if review := j.Reviewed(); review != nil {
		texts = append(texts, small(c.say("Decision's hash")+": "+grouped(review.Hash)))
	}
	table := prose(texts...)
	table.Subheading = c.say("Checking this record")
	return []document.Table{table}
}
