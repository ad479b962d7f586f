package certificate

import (
	"slices"

	"aligntool/internal/align"
	"aligntool/internal/catalog"
	"aligntool/internal/job"
	"aligntool/internal/lang"
	"aligntool/internal/report"
	"aligntool/internal/report/document"
	"aligntool/internal/report/drawing"
	"aligntool/internal/tolerance"
)

// readings are every round's, then the parts' own runouts and soft foot.
func (c *composer) readings() []document.Table {
	var tables []document.Table
	for _, round := range c.job.Rounds() {
		if len(round.Sets) > 0 || round.Move != nil {
			tables = append(tables, c.round(round)...)
		}
	}
	return section(c.say("Readings"), append(tables, c.runouts(), c.softFoot())...)
}

func (c *composer) round(round *job.Round) []document.Table {
	j := c.job
	var texts []document.Text
	if move := round.Move; move != nil {
		texts = append(texts, plain(c.say("%s (%s)", j.Describe(*move, c.Unit), c.byWhom(move.Stamp))))
	}
	texts = append(texts, plain(c.say("Set-up: %s", job.DescribeSetup(round.FullSetup(), c.Unit))), plain(c.target(round.FullSetup())))
	if round != j.AsLeft() {
		texts = append(texts, c.earlierChecks(round)...)
	}
	intro := prose(texts...)
	intro.Subheading, intro.KeepWithNext = c.say("Round %d", round.Number), true
	switch round {
	case j.AsLeft():
		intro.Subheading += c.say(", as left")
	case j.AsFound():
		intro.Subheading += c.say(", as found")
	}

	sets := document.Table{Columns: c.setColumns()}
	var sweeps document.Row
	for _, set := range round.OrderedSets() {
		sets.Rows = append(sets.Rows, c.setRow(c.in(set.Quantity.Label()), set))
		if set.Sweep != nil {
			trace := c.figure(report.Sweep(set.Sweep), 110)
			trace.Texts = []document.Text{small(c.in(set.Quantity.Label()))}
			sweeps = append(sweeps, trace)
		}
	}
	return []document.Table{intro, sets, abreast(sweeps, 2, drawing.Middle)}
}

// earlierChecks give the verdict on a round that the first page does not judge.
func (c *composer) earlierChecks(round *job.Round) (texts []document.Text) {
	for _, check := range round.Result.Checks {
		if check.ID == catalog.Speed {
			continue // It is no reading, and the same in every round.
		}
		figures, text := check.Figures(c.Unit), c.verdict(check)
		text.Bold, text.Size = false, document.Small
		text.Words = c.in(lang.Join(lang.F("%s: %s (%s): %s.", check.LabelIn(c.Unit), figures.Value, figures.Limit, text.Words), check.Remark))
		texts = append(texts, text)
	}
	return texts
}

func (c *composer) target(setup align.Setup) string {
	aim, err := setup.Aim()
	if err != nil || aim == (align.Alignment{}) {
		return ""
	}
	return c.say("Cold target at the coupling: %s", (&job.Set{Alignment: new(aim.From(setup.CentreAt()))}).Values(c.Unit))
}

func (c *composer) setColumns() []document.Column {
	columns := []document.Column{{Title: c.say("Reading (%s)", c.Unit), Share: 5.1}}
	for _, degrees := range job.ClockPositions() {
		columns = append(columns, document.Column{Title: c.in(job.Position(degrees)), Share: 1.35, Align: drawing.End})
	}
	return append(columns, c.column(1.3, drawing.End, "Closing"), c.column(2.5, drawing.Start, "Source, by, when"))
}

func (c *composer) setRow(name string, set *job.Set) document.Row {
	row := document.Row{cell(plain(name))}
	clock := job.ClockPositions()
	var values document.Row
	read := 0
	for _, degrees := range clock {
		words := none
		if value := set.At(degrees); value != nil {
			words, read = value.Number(c.Unit), read+1
		}
		values = append(values, cell(plain(words)))
	}
	switch {
	case read == 0 || read != len(set.Dial.Points):
		row = append(row, spanning(len(clock)+1, plain(c.in(set.Values(c.Unit)))))
	case set.Dial.Closing == nil:
		row = append(append(row, values...), cell(plain(none)))
	default:
		row = append(append(row, values...), cell(plain(set.Dial.Closing.Number(c.Unit))))
	}
	var sources []string
	for _, record := range set.Records {
		if source := c.source(*record.Source()); !slices.Contains(sources, source) {
			sources = append(sources, source)
		}
	}
	last := set.Records[len(set.Records)-1]
	return append(row, cell(small(c.list(append(sources, c.byWhom(last.Stamp))))))
}

// source gives an instrument by its name alone, because the table of instruments has the rest.
func (c *composer) source(source job.Source) string {
	if source.Kind == job.SourceInstrument && source.Instrument != nil && source.Instrument.Name != "" {
		return source.Instrument.Name
	}
	return c.in(source.Label())
}

func (c *composer) runouts() document.Table {
	table := document.Table{Subheading: c.say("Runout of the parts themselves"), Columns: c.setColumns()}
	judgedColumn := c.column(3.1, drawing.Start, "TIR (the part's accuracy)")
	table.Columns[0].Share--
	table.Columns = slices.Insert(table.Columns, 1, judgedColumn)
	for _, step := range c.job.Steps {
		for _, runout := range step.Runouts {
			if runout.Set == nil {
				continue
			}
			row := c.setRow(c.say("%s, %s", step.Title, runout.Quantity.Label()), runout.Set)
			figures := runout.Check.Figures(c.Unit)
			judged := fine(c.say("%s (%s)", figures.Value, figures.Limit))
			if runout.Check.Verdict == tolerance.Fail {
				judged.Mark = drawing.Marginal // a warning, not a failure
			}
			row[0].Texts[0].Size = document.Small
			table.Rows = append(table.Rows, slices.Insert(row, 1, cell(judged)))
		}
	}
	return table
}

// softFoot lists the checks, with a drawing if the last one found a soft foot.
func (c *composer) softFoot() document.Table {
	var checks []document.Text
	for _, record := range c.job.Log {
		if check, ok := record.Change.(*job.SoftFoot); ok && record.Voided == nil {
			source := c.list([]string{c.in(check.Source.Label()), c.byWhom(record.Stamp)})
			checks = append(checks, plain(c.say("%s (%s)", c.job.Describe(record, c.Unit), source)))
		}
	}
	table := prose(checks...)
	if last := c.job.LastSoftFoot(); last != nil && last.Worst >= 0 {
		table.Subheading = c.say("Soft foot")
		table.Columns = shares(drawing.Start, 1, 1.5)
		table.Rows = []document.Row{{c.figure(report.SoftFoot(c.job), 150), cell(checks...)}}
	}
	return table
}

func (c *composer) instruments() []document.Table {
	heading := c.say("Instruments and calibration")
	table := document.Table{Columns: []document.Column{
		c.column(1.3, drawing.Start, "Instrument"), c.column(1, drawing.Start, "Protocol"), c.column(1, drawing.Start, "Serial number"),
		c.column(1, drawing.Start, "Calibration due"), c.column(1.2, drawing.Start, "When used"),
	}}
	for _, used := range c.job.Instruments() {
		state := document.Text{Words: c.say("in calibration"), Mark: drawing.Pass}
		switch {
		case used.Simulated:
			state = document.Text{Words: c.in(job.SourceSimulated.Label()), Bold: true, Mark: drawing.Fail}
		case used.Overdue:
			state = document.Text{Words: c.say("OVERDUE"), Bold: true, Mark: drawing.Fail}
		case used.CalibrationDue == "":
			state = document.Text{Words: c.say("not recorded"), Mark: drawing.Incomplete}
		}
		table.Rows = append(table.Rows, document.Row{
			cell(plain(orNone(used.Name))), cell(plain(used.Protocol)), cell(plain(orNone(used.Serial))), cell(plain(orNone(used.CalibrationDue))), cell(state),
		})
	}
	if len(table.Rows) == 0 && len(c.sourceKinds()) > 0 {
		return []document.Table{prose(plain(c.say("No instrument is recorded: no value came straight from one.")))}
	}
	return section(heading, table)
}
