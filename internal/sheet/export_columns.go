package sheet

import (
	"slices"
	"strings"

	"aligntool/internal/catalog"
	"aligntool/internal/job"
	"aligntool/internal/lang"
	"aligntool/internal/tolerance"
	"aligntool/internal/units"
)

// asLeftVerdict is the heading by which import knows an export.
const asLeftVerdict = "as_left_verdict"

type exported struct {
	*job.Job
	summary job.Summary
}

type exportColumn struct {
	heading
	value func(exported) value
}

func exportColumns(language lang.Code) []exportColumn {
	const short, long = 14, 40
	var columns []exportColumn
	add := func(name string, width float64, get func(exported) value) {
		columns = append(columns, exportColumn{heading{name: name, width: width}, get})
	}
	sentences := func(name string, get func(exported) []lang.Text) {
		add(name, long, func(j exported) value { return lines(inLanguage(get(j), language)) })
	}
	add("id", short, func(j exported) value { return textValue(j.ID) })
	add("tag", short, func(j exported) value { return textValue(j.Tag) })
	add("site", short, func(j exported) value { return textValue(j.Site) })
	add("part", 22, func(j exported) value { return textValue(j.summary.Part) })
	add("rpm", 7, func(j exported) value { return speedValue(j.RPM) })
	add("by", short, func(j exported) value { return textValue(j.summary.By) })
	add("date", 12, func(j exported) value { return dayValue(j.summary.Date) })
	add("verdict", 12, func(j exported) value { return textValue(j.Verdict) })
	add("status", 10, func(j exported) value { return textValue(j.Status) })
	add("simulated", 0, func(j exported) value { return yesOrNo(j.summary.Simulated) })
	add("sources", short, func(j exported) value { return joined(j.SourceKinds(), " + ") })
	add("marginal", 0, func(j exported) value { return yesOrNo(j.summary.Marginal) })
	add("rounds", 0, func(j exported) value { return numberValue(float64(len(j.Rounds()))) })
	add("as_found_verdict", 0, func(j exported) value { return textValue(result(j.AsFound()).Verdict) })
	add(asLeftVerdict, 0, func(j exported) value { return textValue(result(j.AsLeft()).Verdict) })
	for _, id := range []catalog.CheckID{catalog.Offset, catalog.Rim, catalog.Face, catalog.Angle, tolerance.Spacer, catalog.Spacing} {
		name := string(id)
		add(name+"_as_found_mm", 0, func(j exported) value { return lengthValue(check(j.AsFound(), id).Value) })
		add(name+"_as_left_mm", 0, func(j exported) value { return lengthValue(check(j.AsLeft(), id).Value) })
		if id == catalog.Offset || id == catalog.Spacing {
			add(name+"_min_mm", 0, func(j exported) value { return lengthValue(check(j.AsLeft(), id).Min) })
		}
		add(name+"_max_mm", 0, func(j exported) value { return lengthValue(check(j.AsLeft(), id).Max) })
		add(name+"_verdict", 0, func(j exported) value { return textValue(check(j.AsLeft(), id).Verdict) })
	}
	add("speed_max_rpm", 0, func(j exported) value { return speedValue(check(j.AsLeft(), catalog.Speed).MaxRPM) })
	add("speed_verdict", 0, func(j exported) value { return textValue(check(j.AsLeft(), catalog.Speed).Verdict) })
	add("steps_done", 0, func(j exported) value { return numberValue(float64(j.summary.StepsDone)) })
	add("steps", 0, func(j exported) value { return numberValue(float64(j.summary.Steps)) })
	add("signed_at", 17, signedAt)
	add("clamps", short, func(j exported) value { return joined(j.Clamps, "\n") })
	sentences("warnings", func(j exported) []lang.Text { return j.Warnings() })
	add("deviations", long, deviations)
	sentences("decision", decision)
	sentences("remarks", remarks)
	sentences("advice", advice)
	add("limit_sources", long, limitSources)
	sentences("as_found_readings", func(j exported) []lang.Text { return readings(j.AsFound()) })
	sentences("as_left_readings", func(j exported) []lang.Text { return readings(j.AsLeft()) })
	add("job_notes", long, func(j exported) value { return lines(notes(j.Job)) })
	add("station", short, func(j exported) value { return textValue(j.Station) })
	add("head", short, head)
	// Later columns go last, so that a sheet which refers to the earlier ones by position keeps working.
	add("clean_pass", 0, func(j exported) value { return yesOrNo(j.summary.CleanPass) })
	add("standing", 12, func(j exported) value { return textValue(j.summary.Standing) })
	sentences("notices", func(j exported) []lang.Text { return j.Notices() })
	return columns
}

func joined[T ~string](items []T, separator string) value {
	texts := make([]string, len(items))
	for i, item := range items {
		texts[i] = string(item)
	}
	return textValue(strings.Join(texts, separator))
}

func lines(texts []string) value { return joined(texts, "\n") }

func inLanguage(texts []lang.Text, language lang.Code) (plain []string) {
	for _, text := range texts {
		plain = append(plain, text.In(language))
	}
	return plain
}

func yesOrNo(is bool) value {
	if is {
		return textValue("yes")
	}
	return textValue("no")
}

func lengthValue(l *units.Length) value {
	if l == nil {
		return value{}
	}
	return numberValue(l.MM())
}

func speedValue(rpm units.Speed) value {
	if rpm == 0 {
		return value{}
	}
	return numberValue(float64(rpm))
}

// result is zero for a job without a coupling.
func result(round *job.Round) tolerance.Result {
	if round == nil {
		return tolerance.Result{}
	}
	return round.Result
}

// check is zero if the part is not judged by it.
func check(round *job.Round, id catalog.CheckID) tolerance.Check {
	for _, c := range result(round).Checks {
		if c.ID == id {
			return c
		}
	}
	return tolerance.Check{}
}

// sources are the ways in which the values that stand were obtained.
func readings(round *job.Round) (texts []lang.Text) {
	if round == nil {
		return nil
	}
	for _, set := range round.OrderedSets() {
		texts = append(texts, lang.F("%s: %s", set.Quantity.Label(), set.Values(units.MM)))
		texts = append(texts, set.Doubts()...)
	}
	if texts != nil {
		texts = append(texts, job.DescribeSetup(round.Setup, units.MM))
	}
	return texts
}

func notes(j *job.Job) (texts []string) {
	for _, record := range j.Notes {
		if note, ok := record.Change.(*job.Note); ok && note.Text != "" {
			texts = append(texts, note.Text)
		}
	}
	return texts
}

func signedAt(j exported) value {
	if j.Signature == nil {
		return value{}
	}
	return value{time: j.Signature.Time}
}

func head(j exported) value {
	if j.Head.IsZero() {
		return value{}
	}
	return textValue(j.Head.String())
}

func deviations(j exported) value {
	var texts []string
	for _, signature := range j.Deviations {
		texts = append(texts, signature.Deviation)
	}
	return lines(texts)
}

func decision(j exported) (texts []lang.Text) {
	for _, record := range j.Decisions {
		texts = append(texts, lang.F("%s: %s", record.By, j.Describe(record, units.MM)))
	}
	return texts
}

// remarks are all that goes with the as-left verdict, wherever it is shown.
func remarks(j exported) (texts []lang.Text) {
	left := result(j.AsLeft())
	for _, c := range left.Checks {
		if explanation := c.Explanation(); !explanation.IsZero() {
			texts = append(texts, lang.F("%s: %s", c.Label, explanation))
		}
	}
	texts = append(texts, left.Notes...)
	for _, part := range j.Parts {
		texts = append(texts, part.Notes...)
	}
	return texts
}

func advice(j exported) (texts []lang.Text) {
	for _, c := range result(j.AsLeft()).Advice {
		figures := c.Figures(units.MM)
		texts = append(texts, lang.F("%s: %s (%s)", c.Label, figures.Value, figures.Limit))
	}
	return texts
}

func limitSources(j exported) value {
	var texts []string
	for _, c := range result(j.AsLeft()).Checks {
		if c.Source != "" && !slices.Contains(texts, c.Source) {
			texts = append(texts, c.Source)
		}
	}
	return lines(texts)
}
