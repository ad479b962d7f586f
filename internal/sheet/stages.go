package sheet

import (
	"cmp"
	"slices"
	"strings"

	"aligntool/internal/job"
	"aligntool/internal/lang"
	"aligntool/internal/units"
)

// stage says whether readings were taken before the machine was moved or after. It is empty if a sheet does not say.
type stage string

const (
	asFound stage = "as found"
	asLeft  stage = "as left"
)

func stageOf(text string) stage {
	if text == "" {
		return ""
	}
	word := compact(text)
	// These are positions in a heading, but stages by themselves.
	return cmp.Or(qualifierOf(word).stage, map[string]stage{"left": asLeft, "前": asFound, "後": asLeft}[word])
}

// qualifierOf is zero for a compact word that is no qualifier.
func qualifierOf(word string) qualifier {
	for _, q := range known().qualifiers {
		if q.word == word {
			return q
		}
	}
	return qualifier{}
}

var clauseEnd = pattern(`[,.;:(、。]| - `)

// remarkedStage is the stage that a note or an unknown column plainly gives, as in "As found, before shimming".
func (r *rowReader) remarkedStage() stage {
	for at, c := range r.header.columns {
		text := r.row.at(at).text
		if text == "" || c.field != noteField && !c.unexplained {
			continue
		}
		clause := clauseEnd().Split(units.Normalize(text), 2)[0]
		if found := qualifierOf(compact(clause)).stage; found != "" {
			return found
		}
	}
	return ""
}

// joinStages makes one entry of each as-found row and its machine's next as-left row or,
// in a sheet that has the newest first, the one before it.
func joinStages(entries []entry) []entry {
	return joinInOrder(joinInOrder(entries, asFound), asLeft)
}

// joinInOrder joins the pairs of rows whose upper one is of the stage first.
func joinInOrder(entries []entry, first stage) []entry {
	type work struct {
		machine     job.Machine
		part, order string
		rpm         units.Speed
	}
	waiting := map[work]int{}
	joined := entries[:0]
	for _, e := range entries {
		if e.stage == "" || len(e.rounds) != 1 || e.spec.Planned {
			joined = append(joined, e)
			continue
		}
		same := work{job.MachineAt(e.spec.Site, e.spec.Tag), e.spec.Part, e.spec.OrderNumber, e.spec.RPM}
		if at, waits := waiting[same]; waits && e.stage != first {
			found, left := joined[at], e
			if first == asLeft {
				found, left = left, found
			}
			if found.spec.Date <= left.spec.Date || left.spec.Date == "" {
				joined[at] = join(found, left)
				delete(waiting, same)
				continue
			}
		}
		if e.stage == first {
			waiting[same] = len(joined)
		}
		joined = append(joined, e)
	}
	return joined
}

// join gives the job the person and the day of the as-left row. Those of the other go into its note, if they differ.
func join(found, left entry) entry {
	both := left
	both.row = min(found.row, left.row)
	both.stage = ""
	both.rounds = slices.Concat(found.rounds, left.rounds)
	both.spec.Setup = found.spec.Setup
	both.spec.Date = cmp.Or(left.spec.Date, found.spec.Date)
	notes := slices.Compact([]string{found.note, left.note})
	if found.by != left.by || found.spec.Date != both.spec.Date {
		notes = append(notes, lang.F("as found: %s", lang.Verbatim(found.by+" "+found.spec.Date)).EN)
	}
	both.note = strings.TrimSpace(strings.Join(notes, "\n"))
	return both
}
