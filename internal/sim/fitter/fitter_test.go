package fitter

import (
	"flag"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"testing"
	"text/tabwriter"

	"aligntool/internal/job"
	"aligntool/internal/tolerance"
	"aligntool/internal/units"
)

var (
	fitterJobs = flag.Int("jobs", 600, "how many jobs the careless fitter does")
	fitterSeed = flag.Int("job", -1, "do only the careless fitter's job with this seed, and print its log with -v")
)

// tallied adds up the outcomes of one kind of job.
type tallied struct {
	jobs, asked, passed int
	// The false passes are told apart by whether their slip left a trace in the record.
	withTrace, withoutTrace int
}

func (n *tallied) add(o outcome) {
	count := func(counter *int, applies bool) {
		if applies {
			*counter++
		}
	}
	n.jobs++
	count(&n.asked, len(o.asked) > 0)
	count(&n.passed, o.passed)
	count(&n.withTrace, o.passed && o.bad && !o.traceless)
	count(&n.withoutTrace, o.passed && o.bad && o.traceless)
}

// rate counts how often something happens.
type rate struct{ hits, of int }

func (r *rate) add(hit bool) {
	r.of++
	if hit {
		r.hits++
	}
}

func (r rate) between(t *testing.T, what string, leastPercent, mostPercent float64) {
	t.Helper()
	percent := 100 * float64(r.hits) / float64(r.of)
	t.Logf("%s: %.2f %% of %d", what, percent, r.of)
	if !(percent >= leastPercent && percent <= mostPercent) {
		t.Errorf("%s: want %v to %v %%", what, leastPercent, mostPercent)
	}
}

// slipFor makes every third job a careful one, and shares the rest evenly among the slips.
func slipFor(seed int) slip {
	if seed%3 == 0 {
		return careful
	}
	return slips[seed/3%len(slips)]
}

func TestTheCarelessFitter(t *testing.T) {
	sites := loadSites(t)
	if *fitterSeed >= 0 {
		f := newFitter(t, uint64(*fitterSeed), slipFor(*fitterSeed), sites)
		f.work()
		t.Skip(f.account())
	}
	bySlip := map[slip]*tallied{}
	for _, made := range append([]slip{careful}, slips...) {
		bySlip[made] = &tallied{}
	}
	nagged := map[tolerance.DoubtID]int{}
	var asked, aligned rate
	for seed, o := range doJobs(t, sites) {
		made := slipFor(seed)
		bySlip[made].add(o)
		if made != careful {
			continue
		}
		asked.add(len(o.asked) > 0)
		for _, id := range slices.Compact(o.asked) {
			nagged[id]++
		}
		if o.shimmed {
			aligned.add(o.aligned)
		}
	}
	t.Log("\n" + table(bySlip))
	t.Logf("questions in careful jobs: %v", nagged)
	asked.between(t, "careful jobs that met a question", 0, 1)
	aligned.between(t, "aligned by the first move", 99, 100)
	// A product that passed nothing would meet every bound above.
	rate{bySlip[careful].passed, bySlip[careful].jobs}.between(t, "careful jobs that ended in a clean pass", 90, 100)
}

// doJobs returns each seed's outcome, and fails the test at each false pass that left a trace.
func doJobs(t *testing.T, sites sites) []outcome {
	const crews = 4
	outcomes := make([]outcome, *fitterJobs)
	t.Run("crew", func(t *testing.T) {
		for crew := range crews {
			t.Run(strconv.Itoa(crew), func(t *testing.T) {
				t.Parallel()
				for seed := crew; seed < len(outcomes); seed += crews {
					f := newFitter(t, uint64(seed), slipFor(seed), sites)
					outcomes[seed] = f.work()
					if f.passed && f.bad && !f.traceless {
						t.Errorf("a false pass with -job %d (%s; %s; %s)", seed, slipFor(seed), f.kit.name, f.part)
					}
				}
			})
		}
	})
	return outcomes
}

func table(bySlip map[slip]*tallied) string {
	var text strings.Builder
	columns := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
	fmt.Fprintln(columns, "slip\tjobs\tasked\tclean pass\tfalse, with a trace\tfalse, without")
	for _, made := range append([]slip{careful}, slips...) {
		n := bySlip[made]
		share := func(part int) float64 { return 100 * float64(part) / float64(max(1, n.jobs)) }
		fmt.Fprintf(columns, "%s\t%d\t%.1f %%\t%.1f %%\t%d\t%d\n",
			made, n.jobs, share(n.asked), share(n.passed), n.withTrace, n.withoutTrace)
	}
	columns.Flush()
	return text.String()
}

// account is the job's log beside the truth.
func (f *fitter) account() string {
	j := f.job()
	offset, face := f.misalignment(f.joint, f.flange)
	lines := []string{fmt.Sprintf("%s, %+v; truly %s and %s; %+v", f.kit.name, f.habits, offset, face, f.outcome)}
	lines = append(lines, "true: "+job.DescribeSetup(f.setup, units.MM).EN, "told: "+job.DescribeSetup(j.AsLeft().Setup, units.MM).EN)
	for _, record := range j.Log {
		if record.Kind != "job.bolt" && record.Kind != "job.step" {
			lines = append(lines, j.Describe(record, j.Unit.Shown()).EN)
		}
	}
	return strings.Join(append(lines, job.Assessment{Result: j.AsLeft().Result}.Outcome(j.Unit).EN), "\n")
}
