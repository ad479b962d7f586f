package hub

import (
	"slices"

	"aligntool/internal/bolting"
	"aligntool/internal/job"
	"aligntool/internal/lang"
	"aligntool/internal/report"
	"aligntool/internal/report/drawing"
	"aligntool/internal/units"
)

// position is one round, with its drawings if it is the first or the last.
type position struct {
	*job.Round
	Name  lang.Text
	Drawn bool
	Views report.Views
	// Undrawn says which reading or dimension the drawings lack.
	Undrawn  lang.Text
	Measured []measured
	Doubtful []job.SourceKind // the sources of its values, other than instruments
}

// measured is a set with the sources of its values.
type measured struct {
	*job.Set
	Sources []job.Source
}

func measuredOf(set *job.Set) measured {
	m := measured{Set: set}
	for _, record := range set.Records {
		source := *record.Source()
		if !slices.ContainsFunc(m.Sources, func(s job.Source) bool { return s.Label().Equal(source.Label()) }) {
			m.Sources = append(m.Sources, source)
		}
	}
	return m
}

func positions(j *job.Job) (all []position) {
	for _, round := range j.Rounds() {
		p := position{Round: round, Name: lang.F("Round %d", round.Number), Drawn: round == j.AsFound() || round == j.AsLeft()}
		switch {
		case len(j.Rounds()) == 1:
			p.Name = lang.T("As found and left: not moved")
		case round == j.AsFound():
			p.Name = lang.T("As found")
		case round == j.AsLeft():
			p.Name = lang.T("As left")
		}
		var err error
		if p.Views, err = report.RoundViews(round); err != nil {
			p.Undrawn = lang.Sentence(err)
		}
		for _, set := range round.OrderedSets() {
			m := measuredOf(set)
			p.Measured = append(p.Measured, m)
			for _, source := range m.Sources {
				if source.Kind != job.SourceInstrument && !slices.Contains(p.Doubtful, source.Kind) {
					p.Doubtful = append(p.Doubtful, source.Kind)
				}
			}
		}
		all = append(all, p)
	}
	return all
}

// boltTable has a row for each bolt and a column for each pass.
type boltTable struct {
	job.BoltGroup
	Circle  drawing.Bolts
	Rows    [][]boltCell
	Touched bool
}

type boltCell struct {
	bolting.Mark
	Source *job.Source // of a torque; nil for a tap
}

// Remedied reports whether the bolt's last torque is an over-torque that an action has closed.
func (c boltCell) Remedied() bool {
	return c.Torque != nil && c.OverTorque != nil && *c.Torque == *c.OverTorque
}

func boltTables(j *job.Job) (tables []boltTable) {
	type place struct {
		group      string
		pass, bolt int
	}
	sources := map[place]*job.Source{}
	for _, record := range j.Log {
		if bolt, ok := record.Change.(*job.Bolt); ok && record.Voided == nil && bolt.Action == "" {
			sources[place{bolt.Group, bolt.Pass, bolt.Bolt}] = record.Source()
		}
	}
	for _, group := range j.AllBolts() {
		table := boltTable{BoltGroup: group, Circle: report.Bolts(group, 0), Rows: make([][]boltCell, group.Count)}
		table.Circle.Next = 0 // a supervisor is not about to tighten one
		for i := range table.Rows {
			table.Rows[i] = make([]boltCell, len(group.Passes))
		}
		for _, mark := range group.Marks {
			table.Touched = table.Touched || mark.State != bolting.Pending || mark.OverTorque != nil
			if mark.Bolt >= 1 && mark.Bolt <= group.Count {
				table.Rows[mark.Bolt-1][mark.Pass-1] = boltCell{mark, sources[place{group.ID, mark.Pass, mark.Bolt}]}
			}
		}
		tables = append(tables, table)
	}
	return tables
}

// entry is a line of the job's log.
type entry struct {
	job.Record
	Text     lang.Text
	Replaced bool
}

// entries also picks out those that no longer count: a reading taken again until it passed must not go unseen.
func entries(j *job.Job, unit units.Unit) (all, setAside []entry) {
	replaced := j.Replaced()
	for _, record := range j.Log {
		line := entry{record, j.Describe(record, unit), slices.Contains(replaced, record.Seq)}
		if all = append(all, line); line.Replaced || line.Voided != nil {
			setAside = append(setAside, line)
		}
	}
	return all, setAside
}
