package certificate

import (
	"fmt"
	"slices"

	"aligntool/internal/catalog"
	"aligntool/internal/job"
	"aligntool/internal/lang"
	"aligntool/internal/report"
	"aligntool/internal/report/document"
	"aligntool/internal/report/drawing"
	"aligntool/internal/tolerance"
)

// facts say which machine, which parts and whose work.
func (c *composer) facts() document.Table {
	j := c.job
	var cells document.Row
	fact := func(name string, texts ...document.Text) {
		if value := cell(texts...); len(value.Texts) > 0 {
			cells = append(cells, label(name), value)
		}
	}
	fact(c.say("Customer"), bold(j.Customer))
	fact(c.say("Order number"), plain(j.OrderNumber))
	fact(c.say("Machine"), bold(j.Tag), plain(j.Description))
	fact(c.say("Site"), plain(j.Site))
	for i, part := range j.Parts {
		name := c.say("Part")
		if len(j.Parts) > 1 {
			name = c.say("Part %d", i+1)
		}
		fact(name, bold(part.Full), small(c.list(slices.DeleteFunc([]string{part.Maker, c.in(part.Title)}, func(s string) bool { return s == "" }))))
	}
	if !j.Begun() {
		for _, name := range append([]string{j.Part}, j.Clamps...) {
			fact(c.say("Part"), bold(name))
		}
	}
	if j.RPM > 0 {
		speed := j.RPM.String()
		if j.Motor.KW > 0 {
			speed += fmt.Sprintf(" (%g kW)", j.Motor.KW)
		}
		fact(c.say("Stated speed"), plain(speed))
	}
	fact(c.say("Date"), plain(j.Day()))
	fact(c.say("Work by"), plain(c.list(j.People())))
	if len(j.Steps) > 0 {
		fact(c.say("Procedure"), plain(c.say("%d of %d steps done", j.StepsDone(), len(j.Steps))))
	}
	fact(c.say("source of|Readings"), plain(c.list(c.sourceKinds())))
	fact(c.say("Re-check"), plain(c.recheck()))
	if len(cells)%4 != 0 {
		cells[len(cells)-1].Span = 3
	}
	return document.Table{Columns: shares(drawing.Start, 1.15, 3.1, 1.35, 2.9), Rows: slices.Collect(slices.Chunk(cells, 4))}
}

func (c *composer) sourceKinds() (kinds []string) {
	for _, kind := range c.job.SourceKinds() {
		kinds = append(kinds, c.in(kind.Label()))
	}
	return kinds
}

func (c *composer) recheck() string {
	r := c.job.Recheck
	state := r.State(c.now).Label()
	switch {
	case r != nil && r.Done != nil:
		return c.say("person and time|%s, %s", state, moment(r.Done.Time))
	case r != nil && r.Started != nil:
		return c.say("%s; by %s", state, moment(r.Overdue))
	}
	return c.in(state)
}

// results are the checks and the drawing or, without a coupling, the bolts.
func (c *composer) results() []document.Table {
	left := c.job.AsLeft()
	if left == nil {
		return section(c.say("Results"), c.boltSummary(), prose(c.partNotes()...), c.boltCircles())
	}
	checks, sources := c.checks()
	notes := sources
	for _, note := range left.Result.Notes {
		notes = append(notes, document.Text{Words: c.in(note), Size: document.Small, Bold: true})
	}
	if len(c.job.Rounds()) == 1 && len(left.Sets) > 0 {
		notes = append(notes, small(c.say("No move is recorded, so as found and as left are the same readings.")))
	}
	for _, advice := range left.Result.Advice {
		notes = append(notes, small(c.advice(advice)))
	}
	var found document.Table
	if len(c.job.Rounds()) > 1 {
		found = c.position(c.job.AsFound(), c.say("As found"))
		found.Yields = 1
	}
	return section(c.say("Results"), checks, prose(append(notes, c.partNotes()...)...), found, c.position(left, c.say("As left")))
}

func (c *composer) advice(check tolerance.Check) string {
	figures := check.Figures(c.Unit)
	outcome := map[tolerance.Verdict]lang.Text{
		tolerance.Pass: lang.T("met"), tolerance.Fail: lang.T("not met"), tolerance.Incomplete: lang.T("undecided"),
	}[check.Verdict]
	return c.in(lang.Join(lang.F("Advice only: %s %s, guide %s: %s.",
		check.LabelIn(c.Unit), figures.Value, figures.Limit, outcome), check.Explanation()))
}

func (c *composer) partNotes() (notes []document.Text) {
	if sheet := c.job.Datasheet; sheet != nil {
		notes = append(notes, small(c.say("%s is in no catalogue of this program. %s entered its figures: %s.",
			sheet.Name, sheet.EnteredBy, sheet.Describe(c.Unit))))
	}
	for _, part := range c.job.Parts {
		if len(part.Notes) > 0 {
			notes = append(notes, small(part.Designation+": "+c.in(lang.Join(part.Notes...))))
		}
	}
	return notes
}

// checks sets as found and as left against the limits, whose sources come as footnotes.
func (c *composer) checks() (table document.Table, footnotes []document.Text) {
	table.Columns = []document.Column{
		c.column(3.4, drawing.Start, "Check"), c.column(2.5, drawing.End, "Limit"), c.column(1.9, drawing.End, "As found"),
		c.column(1.7, drawing.End, "As left"), c.column(1.6, drawing.End, "Margin"), c.column(2.2, drawing.Start, "Result"),
	}
	var sources []string
	for _, check := range c.job.AsLeft().Result.Checks {
		name, figures := c.in(check.LabelIn(c.Unit)), check.Figures(c.Unit)
		if check.Source != "" {
			if !slices.Contains(sources, check.Source) {
				sources = append(sources, check.Source)
				footnotes = append(footnotes, small(c.say("[%d] Limit from: %s", len(sources), check.Source)))
			}
			name += fmt.Sprintf("\u00a0[%d]", slices.Index(sources, check.Source)+1)
		}
		values := document.Row{c.asFound(check), cell(bold(figures.Value), c.cold(check)), cell(plain(figures.Margin))}
		if check.ID == catalog.Speed {
			values = document.Row{spanning(len(values), plain(c.say("%s as stated, not measured", figures.Value)))}
		}
		table.Rows = append(table.Rows, slices.Concat(
			document.Row{cell(plain(name)), cell(plain(figures.Limit))}, values, document.Row{cell(c.verdict(check))}))
		if explanation := c.in(check.Explanation()); explanation != "" {
			table.Rows = append(table.Rows, document.Row{spanning(len(table.Columns), small("└ "+explanation))})
		}
	}
	return table, footnotes
}

func (c *composer) asFound(left tolerance.Check) document.Cell {
	found := c.job.AsFound().Check(left.ID)
	if found.ID == "" {
		return cell(plain(none))
	}
	figures := found.Figures(c.Unit)
	value, limit := plain(figures.Value), ""
	if figures.Value != none && found.Verdict != tolerance.Pass {
		value.Mark = report.Verdict(found)
	}
	if !same(found.Min, left.Min) || !same(found.Max, left.Max) {
		limit = c.say("limit then %s", figures.Limit)
	}
	return cell(value, c.cold(found), small(limit))
}

func same[T comparable](a, b *T) bool { return a == b || a != nil && b != nil && *a == *b }

func (c *composer) cold(check tolerance.Check) document.Text {
	if check.Cold == nil {
		return document.Text{}
	}
	return small(c.say("cold %s", check.Figures(c.Unit).Cold))
}

// position draws the machines or, where the readings give no direction, each value against its limit.
func (c *composer) position(round *job.Round, title string) document.Table {
	table := document.Table{Subheading: title, Plain: true, Columns: shares(drawing.Middle, 1, 1)}
	views, err := report.RoundViews(round)
	if err == nil {
		table.Subheading = c.say("%s: position of the movable machine M against the stationary S, exaggerated", title)
		table.Rows = []document.Row{{c.figure(views.Side, 140), c.figure(views.Top, 140)}}
		if caution := lang.Join(append(views.Doubts, views.Note)...); !caution.IsZero() {
			table.Rows = append(table.Rows, document.Row{spanning(2, small(c.in(caution)))})
		}
		return table
	}
	var bars document.Row
	for _, check := range round.Result.Checks {
		if check.Value != nil {
			bar := c.figure(report.Bar(check), 46)
			bar.Texts = []document.Text{small(c.in(check.LabelIn(c.Unit)))}
			bars = append(bars, bar)
		}
	}
	table = abreast(bars, min(max(len(bars), 2), 3), drawing.Middle)
	table.Subheading = title
	return table
}

// signatures are the fitter's, the hub's decision, and room for the customer's pen.
func (c *composer) signatures() []document.Table {
	const height = 40
	j := c.job
	fitter := cell(bold(c.say("Not signed")))
	if s := j.Signature; s != nil {
		fitter = cell(small(c.say("Signed by name, without a drawn signature")))
		if ink := report.Signature(s); ink != nil {
			fitter = c.figure(ink, height)
		}
		fitter.Texts = append(fitter.Texts, bold(s.By), small(moment(s.Time)))
	}
	supervisor := cell(plain(c.say("No decision is recorded")))
	if review := j.Reviewed(); review != nil {
		outcome := document.Text{Words: c.say("Rejected"), Size: document.Large, Bold: true, Mark: drawing.Fail}
		if c.reviewedAs(true) {
			outcome.Words, outcome.Mark = c.say("Approved"), drawing.Pass
		}
		supervisor = cell(outcome, bold(review.By), small(moment(review.Time)))
		if j.Decision() == nil {
			supervisor.Texts = append(supervisor.Texts, small(c.say("before the entries of the re-check")))
		}
	}
	customer := cell(small(c.say("Name, date and signature")))
	customer.Height = height + 10
	return section(c.say("Signatures"), document.Table{
		Columns: []document.Column{
			c.column(1, drawing.Start, "Installed by"), c.column(1, drawing.Start, "Supervisor, at the hub"),
			c.column(1, drawing.Start, "Received for the customer"),
		},
		Rows: []document.Row{{fitter, supervisor, customer}},
	})
}
