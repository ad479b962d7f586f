package logbook

import (
	"database/sql"
	"errors"
	"iter"
	"time"
)

// ErrGap means that a record does not follow any entry that the logbook holds.
var ErrGap = errors.New("the entry before this one is missing")

// Counts is the number of entries in each chain, in all its histories.
func (tx *Tx) Counts() (map[Chain]int64, error) {
	if err := tx.saveHead(); err != nil {
		return nil, err
	}
	counts := map[Chain]int64{}
	_, err := Rows(tx, func(rows *sql.Rows, chain *Chain) error {
		var count int64
		err := rows.Scan(&chain.Station, &chain.Recipient, &count)
		counts[*chain] = count
		return err
	}, `SELECT station, recipient, sum(head_seq - first_seq + 1) FROM branches GROUP BY station, recipient`)
	return counts, err
}

// Heads marks the end of each of a chain's histories. There are several if it forked.
func (tx *Tx) Heads(chain Chain) ([]Mark, error) {
	branches, err := tx.branches(chain)
	var heads []Mark
	for _, b := range branches {
		heads = append(heads, b.head)
	}
	return heads, err
}

// Landmarks marks entries ever further back from the chain's last head.
// From those that another logbook holds, it is clear roughly where the two part.
func (tx *Tx) Landmarks(chain Chain) ([]Mark, error) {
	branches, err := tx.branches(chain)
	if len(branches) == 0 {
		return nil, err
	}
	last := branches[len(branches)-1]
	var marks []Mark
	for back := int64(1); back < last.head.Seq; back *= 4 {
		hash, err := tx.hashAt(last, last.head.Seq-back)
		if err != nil {
			return nil, err
		}
		marks = append(marks, Mark{last.head.Seq - back, hash})
	}
	return marks, nil
}

// Held returns those of marks that the logbook holds.
func (tx *Tx) Held(chain Chain, marks []Mark) ([]Mark, error) {
	branches, err := tx.branches(chain)
	if err != nil {
		return nil, err
	}
	var held []Mark
	for _, mark := range marks {
		b, err := tx.holder(branches, mark)
		if err != nil {
			return nil, err
		}
		if b != nil {
			held = append(held, mark)
		}
	}
	return held, nil
}

// holder is the branch with the marked entry, or nil.
func (tx *Tx) holder(branches []*branch, mark Mark) (*branch, error) {
	for _, b := range branches {
		if mark == b.head {
			return b, nil
		}
		if b.first <= mark.Seq && mark.Seq < b.head.Seq {
			if hash, err := tx.hashAt(b, mark.Seq); err != nil || hash == mark.Hash {
				return b, err
			}
		}
	}
	return nil, nil
}

// Beyond yields the chain's entries that a logbook holding marks may lack, each after the one it follows.
func (tx *Tx) Beyond(chain Chain, marks []Mark) iter.Seq2[Entry, error] {
	return func(yield func(Entry, error) bool) {
		branches, err := tx.branches(chain)
		if err != nil {
			yield(Entry{}, err)
			return
		}
		covered := map[*branch]int64{}
		for _, mark := range marks {
			b, err := tx.holder(branches, mark)
			if err != nil {
				yield(Entry{}, err)
				return
			}
			// A mark covers its own branch up to itself, and each ancestor up to the fork.
			for seq := mark.Seq; b != nil; b = b.parent {
				covered[b] = max(covered[b], seq)
				seq = b.first - 1
			}
		}
		for _, b := range branches {
			for e, err := range tx.entries(`WHERE branch = ? AND seq > ? ORDER BY seq`, b.id, covered[b]) {
				if !yield(e, err) || err != nil {
					return
				}
			}
		}
	}
}

// Following yields the entries after a mark in the first history that holds it, or none if there is no such history.
// The zero mark stands for the start of the chain.
func (tx *Tx) Following(chain Chain, mark Mark) iter.Seq2[Entry, error] {
	return func(yield func(Entry, error) bool) {
		branches, err := tx.branches(chain)
		var b *branch
		switch {
		case len(branches) == 0 || err != nil:
		case mark == Mark{}:
			b = branches[0]
		default:
			b, err = tx.holder(branches, mark)
		}
		if err != nil {
			yield(Entry{}, err)
		} else if b != nil {
			tx.entries(`WHERE branch = ? AND seq > ? ORDER BY seq`, b.id, mark.Seq)(yield)
		}
	}
}

// LastDatedAfter returns the number of the chain's last entry beyond seq whose time is after t, or 0.
func (tx *Tx) LastDatedAfter(chain Chain, seq int64, t time.Time) (last int64, err error) {
	err = tx.sql.QueryRow(`SELECT coalesce(max(seq), 0) FROM branches JOIN entries ON branch = branches.id
		WHERE station = ? AND recipient = ? AND seq > ? AND time_ms > ?`,
		chain.Station, chain.Recipient, seq, t.UnixMilli()).Scan(&last)
	return last, err
}

// Accepted says what became of some records.
type Accepted struct {
	// Added counts the records that were not held already.
	Added int
	// Runs are those records, in unbroken runs.
	Runs [][]Record
	// ForkAt, unless it is 0, is where a second history of a station's own chain starts.
	ForkAt int64
	// StepBack is the most by which an added entry's time lies before that of the entry it follows.
	StepBack time.Duration
}

// Accept stores another logbook's records, once each. One that contradicts an entry held
// here starts a second history. At a gap it returns [ErrGap], having stored what came before.
func (tx *Tx) Accept(records []Record) (result Accepted, err error) {
	var chain Chain
	var branches []*branch
	for len(records) > 0 {
		first := &records[0]
		if first.Chain != chain {
			chain = first.Chain
			if branches, err = tx.branches(chain); err != nil {
				return result, err
			}
		}
		b, err := tx.holder(branches, first.Mark())
		if err != nil {
			return result, err
		}
		if b != nil {
			records = records[1:]
			continue
		}
		b, err = tx.holder(branches, Mark{first.Seq - 1, first.Previous})
		switch {
		case err != nil:
			return result, err
		case b == nil && first.Seq > 1:
			return result, ErrGap
		case b == nil || b.head.Hash != first.Previous:
			if len(branches) > 0 && chain.Recipient == "" {
				result.ForkAt = first.Seq
			}
			b = &branch{parent: b, first: first.Seq}
			branches = append(branches, b)
		}
		n := unbrokenRun(records)
		if err := tx.extend(b, records[:n]); err != nil {
			return result, err
		}
		step, err := tx.stepBack(b, records[:n])
		if err != nil {
			return result, err
		}
		result.Added += n
		result.Runs = append(result.Runs, records[:n])
		result.StepBack = max(result.StepBack, step)
		records = records[n:]
	}
	return result, nil
}

// unbrokenRun counts the records at the start that each follow the one before. There must be at least one.
func unbrokenRun(records []Record) int {
	for n := 1; n < len(records); n++ {
		before, r := &records[n-1], &records[n]
		if r.Chain != before.Chain || before.Mark() != (Mark{r.Seq - 1, r.Previous}) {
			return n
		}
	}
	return len(records)
}

// stepBack returns the most by which the time of a record in run lies before that of the entry it follows.
func (tx *Tx) stepBack(b *branch, run []Record) (step time.Duration, err error) {
	last := run[0].Time
	if owner := b.owner(run[0].Seq - 1); owner != nil {
		before, err := tx.entry(`WHERE branch = ? AND seq = ?`, owner.id, run[0].Seq-1)
		if err != nil {
			return 0, err
		}
		last = before.Time
	}
	for i := range run {
		step = max(step, last.Sub(run[i].Time))
		last = run[i].Time
	}
	return step, nil
}
