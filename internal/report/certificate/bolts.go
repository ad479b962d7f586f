package certificate

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"aligntool/internal/bolting"
	"aligntool/internal/job"
	"aligntool/internal/lang"
	"aligntool/internal/report"
	"aligntool/internal/report/document"
	"aligntool/internal/report/drawing"
	"aligntool/internal/tolerance"
	"aligntool/internal/units"
)

// groupName tells the like groups of several parts apart.
func (c *composer) groupName(group job.BoltGroup) string {
	at := slices.IndexFunc(c.job.Parts, func(p job.Part) bool { return p.Slot == group.Slot })
	if at < 0 || len(c.job.Parts) == 1 {
		return c.in(group.Name)
	}
	return c.say("%s, part %d (%s)", group.Name, at+1, c.job.Parts[at].Designation)
}

func (c *composer) groupSize(group job.BoltGroup) string {
	switch {
	case group.Count == 0:
		return orNone(group.Size)
	case group.Size == "":
		return strconv.Itoa(group.Count)
	}
	return fmt.Sprintf("%d (%s)", group.Count, group.Size)
}

func (c *composer) groupTorque(group job.BoltGroup) string {
	switch {
	case group.Torque == nil:
		return c.say("none given")
	case c.DistanceUnit() == units.Inches:
		return group.Setting(*group.Torque, units.Nm) + " (" + group.Setting(*group.Torque, units.LbfFt) + ")"
	}
	return group.Setting(*group.Torque, units.Nm)
}

func (c *composer) boltSummary() document.Table {
	table := document.Table{Columns: []document.Column{
		c.column(4.4, drawing.Start, "Bolt group"), c.column(1.4, drawing.End, "Bolts (size)"), c.column(1.6, drawing.End, "tightening|Torque"),
		c.column(1.8, drawing.End, "Tightenings done"), c.column(1.9, drawing.Start, "Result"),
	}}
	for _, group := range c.job.AllBolts() {
		count := countMarks(group.Marks)
		result, source := c.verdict(tolerance.Check{Verdict: group.Verdict()}), ""
		if bolting.IsRecheck(group.ID) && !begun(group) {
			result = plain(c.say("after running"))
		}
		if group.Verdict() == tolerance.Pass && count.measured == 0 {
			result.Words = c.say("done") // No torque was judged, so none passed.
		}
		if group.Source != "" {
			source = c.say("From: %s", group.Source)
		}
		table.Rows = append(table.Rows, document.Row{
			cell(plain(c.groupName(group)), small(source)), cell(plain(c.groupSize(group))), cell(plain(c.groupTorque(group))),
			cell(plain(fmt.Sprintf("%d / %d", count.done, len(group.Marks))), small(c.evidence(count))), cell(result),
		})
	}
	return table
}

// markCount counts the tightenings that are done, and those of them that were confirmed in each special way.
type markCount struct{ done, measured, wholePass int }

func countMarks(marks []bolting.Mark) (count markCount) {
	for _, mark := range marks {
		if mark.State != bolting.Done {
			continue
		}
		count.done++
		if mark.Torque != nil {
			count.measured++
		}
		if mark.WholePass {
			count.wholePass++
		}
	}
	return count
}

// evidence says what the tightenings rest on.
func (c *composer) evidence(count markCount) string {
	switch {
	case count.done == 0:
		return ""
	case count.measured > 0:
		return c.say("%d with a torque", count.measured)
	}
	return c.say("on the fitter's word")
}

func begun(group job.BoltGroup) bool {
	return slices.ContainsFunc(group.Marks, func(m bolting.Mark) bool { return m.State != bolting.Pending || m.OverTorque != nil })
}

// boltCircles are the drawing of a job without a coupling.
func (c *composer) boltCircles() document.Table {
	var circles document.Row
	for _, group := range c.job.Bolts {
		if group.Count > 0 {
			figure := report.Bolts(group, len(group.Passes))
			figure.Next = 0
			circle := c.figure(figure, 180)
			circle.Texts = []document.Text{small(c.say("%s: last stage", c.groupName(group)))}
			circles = append(circles, circle)
		}
	}
	return abreast(circles, min(max(len(circles), 1), 4), drawing.Middle)
}

// bolts say how each group was tightened: bolt by bolt where there is something to say of single bolts.
func (c *composer) bolts() []document.Table {
	var tables []document.Table
	if c.job.AsLeft() != nil {
		tables = append(tables, c.boltSummary())
	}
	key := lang.T("Bolts are numbered clockwise. A figure is a recorded torque in N·m; “done” is the fitter's word.")
	for _, group := range c.job.AllBolts() {
		if !begun(group) {
			continue
		}
		if !needsGrid(group) {
			about := c.in(lang.Join(c.stages(group), lang.Join(group.Notes...)))
			tables = append(tables, prose(fine(c.say("%s: %s", c.groupName(group), about))))
			continue
		}
		intro := prose(small(c.in(lang.Join(key, lang.Join(group.Notes...)))))
		key = lang.Text{}
		grid := c.boltGrid(group)
		intro.Subheading, intro.KeepWithNext = c.groupName(group), true
		if isBlank(intro.Rows[0][0]) {
			grid.Subheading = intro.Subheading
		}
		tables = append(tables, intro, grid)
	}
	if nuts := c.job.Nuts; nuts != nil && nuts.Before != nil {
		tables = append(tables, prose(plain(c.say("Nuts: use %d of the %d that the maker allows.",
			*nuts.Before+1, nuts.Most))))
	}
	return section(c.say("Bolts"), tables...)
}

// needsGrid reports whether any one bolt has a torque or a remark to show.
func needsGrid(group job.BoltGroup) bool {
	return slices.ContainsFunc(group.Marks, func(m bolting.Mark) bool {
		return m.Torque != nil || m.OverTorque != nil || m.OutOfOrder
	})
}

// stages words the passes of a group that was confirmed by taps alone. Those confirmed alike share a sentence.
func (c *composer) stages(group job.BoltGroup) lang.Text {
	var sentences []lang.Text
	var names []string
	for i, pass := range group.Passes {
		names = append(names, strings.TrimSpace(c.say("%d. %s", i+1, pass.Name)+" "+c.setting(group, i)))
		how := confirmation(group, i+1)
		if i+1 == len(group.Passes) || confirmation(group, i+2).EN != how.EN {
			sentences = append(sentences, lang.F("%s: %s.", c.list(names), how))
			names = nil
		}
	}
	return lang.Join(sentences...)
}

// confirmation says how a pass, counted from 1, was confirmed.
func confirmation(group job.BoltGroup, pass int) lang.Text {
	marks := slices.DeleteFunc(slices.Clone(group.Marks), func(m bolting.Mark) bool { return m.Pass != pass })
	switch count := countMarks(marks); {
	case count.done < len(marks):
		return lang.F("only %d of %d done", count.done, len(marks))
	case count.wholePass == 0:
		return lang.T("the fitter's word, bolt by bolt")
	case count.wholePass == count.done:
		return lang.T("the fitter's word, once for the whole stage")
	default:
		return lang.F("the fitter's word, for %d of them at once", count.wholePass)
	}
}

// setting is the torque of the pass with this index and its window, or empty for a pass by feel.
func (c *composer) setting(group job.BoltGroup, index int) string {
	torque := group.Passes[index].Torque
	if torque == nil {
		return ""
	}
	setting := group.Setting(*torque, units.Nm)
	if window := group.Window(index, c.job.Band); window != nil {
		setting += c.say(" (%s to %s)", window.Min.Number(units.Nm), window.Max.Number(units.Nm))
	}
	return setting
}

func (c *composer) boltGrid(group job.BoltGroup) document.Table {
	table := document.Table{Columns: []document.Column{{Title: c.in(group.Name), Share: 0.9}}}
	for i, pass := range group.Passes {
		title := c.say("%d. %s", i+1, pass.Name)
		if pass.Torque != nil {
			title += "\n" + c.setting(group, i)
		}
		table.Columns = append(table.Columns, document.Column{Title: title, Share: 1})
	}
	for bolt := range group.Count {
		table.Rows = append(table.Rows, append(document.Row{label(c.say("column|Bolt %d",
			bolt+1))}, make(document.Row, len(group.Passes))...))
	}
	for _, mark := range group.Marks {
		table.Rows[mark.Bolt-1][mark.Pass] = c.mark(mark)
	}
	return table
}

func (c *composer) mark(mark bolting.Mark) document.Cell {
	value := document.Text{Words: c.say("one bolt|done"), Mark: drawing.Pass}
	if mark.Torque != nil {
		value.Words = mark.Torque.Number(units.Nm)
	}
	switch mark.State {
	case bolting.Pending:
		value = plain(none)
	case bolting.Under:
		value = document.Text{Words: c.say("%s too low", value.Words), Bold: true, Mark: drawing.Incomplete}
	case bolting.Over:
		value = document.Text{Words: c.say("%s too high", value.Words), Bold: true, Mark: drawing.Fail}
	}
	texts := []document.Text{value}
	if mark.OverTorque != nil && mark.State != bolting.Over {
		over := document.Text{Words: c.say("%s too high", mark.OverTorque.Number(units.Nm)), Mark: drawing.Marginal}
		if texts = []document.Text{over, value}; same(mark.Torque, mark.OverTorque) {
			texts = texts[:1] // closed by its action, which does not make the torque right
		}
	}
	for _, action := range mark.Actions {
		texts = append(texts, small(action))
	}
	if mark.WholePass {
		texts = append(texts, small(c.say("with the whole stage")))
	}
	if mark.OutOfOrder {
		texts = append(texts, small(c.say("out of order")))
	}
	return cell(texts...)
}
