package sync_test

import (
	"bufio"
	"context"
	"flag"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"
	"time"

	"aligntool/internal/logbook"
	"aligntool/internal/sync"
	"aligntool/internal/sync/hubserver"
	"aligntool/internal/sync/mosquittotest"
	"aligntool/internal/sync/mqtt"
)

var (
	faults    = flag.Int("faults", 40, "how many faults TestFaults causes on each broker")
	faultSeed = flag.Uint64("fault-seed", 1, "what chooses them")
)

const roleVariable = "ALIGNTOOL_TEST_ROLE"

// TestMain lets the test binary stand in for a hub or a station, so that there is a process to kill.
func TestMain(m *testing.M) {
	role := os.Getenv(roleVariable)
	if role == "" {
		m.Run()
		return
	}
	go func() { // it must not outlive the test
		_, _ = io.Copy(io.Discard, os.Stdin)
		os.Exit(0)
	}()
	if role == "hub" {
		actAsHub(os.Args[1], os.Args[2], os.Args[3:])
	}
	book := must(logbook.Open(context.Background(), os.Args[1]))
	go sync.NewStation(book, mqtt.Transport{}).Hurry().Run(context.Background())
	fmt.Println("running")
	keepWriting(book, 10*time.Millisecond, []string{""})
}

func actAsHub(dir, broker string, stations []string) {
	config := hubserver.Config{Dir: dir, Listen: "127.0.0.1:0"}
	if broker != "" {
		config.Outside = must(sync.ParseBroker(broker))
	}
	hub := must(hubserver.Start(context.Background(), config))
	fmt.Println(strings.TrimPrefix(hub.Brokers[0], "tcp://"))
	keepWriting(hub.Book, 50*time.Millisecond, stations)
}

// keepWriting prints each entry's hash once it has been saved.
func keepWriting(book *logbook.Logbook, pause time.Duration, recipients []string) {
	for n := 1; ; n++ {
		d := logbook.Draft{Subject: fmt.Sprint(n % 7), Kind: "reading", Recipient: recipients[n%len(recipients)]}
		if n%50 == 0 {
			d.Files = []logbook.File{photo(150<<10 + n%1000)}
		}
		var e logbook.Entry
		check(book.Write(context.Background(), func(tx *logbook.Tx) (err error) {
			e, err = tx.Append(d)
			return err
		}))
		fmt.Println(strings.ToUpper(e.Hash.String()))
		time.Sleep(pause)
	}
}

// actor is a hub or a station in a process of its own.
type actor struct {
	t     *testing.T
	role  string
	args  []string
	kill  func()
	saved []string // what it reported saved, in all its lives; read only while it is dead
}

func (a *actor) start() (greeting string) {
	cmd := exec.Command(os.Args[0], a.args...)
	cmd.Env, cmd.Stderr = append(os.Environ(), roleVariable+"="+a.role), os.Stderr
	must(cmd.StdinPipe())
	out, ended := bufio.NewScanner(must(cmd.StdoutPipe())), make(chan struct{})
	check(cmd.Start())
	out.Scan()
	greeting = out.Text()
	go func() {
		for out.Scan() {
			a.saved = append(a.saved, out.Text())
		}
		close(ended)
	}()
	a.kill = func() {
		a.kill = func() {}
		select {
		case <-ended:
			a.t.Errorf("the %s ended by itself", a.role)
		default:
			check(cmd.Process.Kill())
			<-ended
		}
		_ = cmd.Wait()
	}
	return greeting
}

func (a *actor) wantSavedIn(book *logbook.Logbook) {
	held := hashes(a.t, book, book.Station())
	for _, hash := range a.saved {
		if _, ok := slices.BinarySearch(held, hash); !ok {
			a.t.Fatalf("the %s lost %s, which it had reported saved", a.role, hash)
		}
	}
}

// TestFaults is seeded in which faults come and when, but not in what the processes are doing at that moment.
func TestFaults(t *testing.T) {
	skipIfShort(t)
	t.Parallel()
	for _, kind := range brokers {
		t.Run(kind, func(t *testing.T) {
			t.Parallel()
			p := newPlant(t, kind)
			random := rand.New(rand.NewPCG(*faultSeed, 0))
			for n := range *faults {
				if n == *faults/2 {
					p.awaitTraffic()
				}
				time.Sleep(time.Duration(random.IntN(250)) * time.Millisecond)
				p.causeFault(random)
			}
			p.settle()
		})
	}
}

// plant is a hub and three stations, all writing, and all reaching the broker through relays.
type plant struct {
	t         *testing.T
	mosquitto *mosquittotest.Broker
	hubDir    string
	hub       *actor
	actors    []*actor
	dirs      []string
	relays    []*relay // the stations', then with Mosquitto the hub's
}

func newPlant(t *testing.T, kind string) *plant {
	p := &plant{t: t, hubDir: t.TempDir()}
	p.hub = &actor{t: t, role: "hub", args: []string{p.hubDir, ""}}
	broker := ""
	if kind == "mosquitto" {
		p.mosquitto = mosquittotest.Start(t)
		broker = p.mosquitto.Address
	}
	hubBook := must(logbook.Open(t.Context(), p.hubDir))
	for i := range 3 {
		dir, r := t.TempDir(), newRelay(t, broker)
		book := must(logbook.Open(t.Context(), dir))
		check(sync.Join(t.Context(), book, must(sync.Enroll(t.Context(), hubBook, fmt.Sprint(i), r.via())).Code, sync.Broker{}))
		check(book.Close())
		p.hub.args, p.dirs, p.relays = append(p.hub.args, book.Station()), append(p.dirs, dir), append(p.relays, r)
		p.actors = append(p.actors, &actor{t: t, role: "station", args: []string{dir}})
	}
	check(hubBook.Close())
	if p.mosquitto != nil {
		p.relays = append(p.relays, newRelay(t, broker))
		p.hub.args[1] = p.relays[3].url
	}
	p.startHub()
	for _, a := range p.actors {
		a.start()
	}
	t.Cleanup(p.killAll)
	return p
}

func (p *plant) leadRelaysTo(broker string) {
	for _, r := range p.relays {
		if p.mosquitto == nil {
			r.leadTo(broker)
		}
	}
}

func (p *plant) startHub() { p.leadRelaysTo(p.hub.start()) }

func (p *plant) killAll() {
	p.leadRelaysTo("")
	for _, a := range append(p.actors, p.hub) {
		a.kill()
	}
}

// awaitTraffic waits until the hub holds a station's entry: on a slow machine the faults could come too fast for any.
func (p *plant) awaitTraffic() {
	book := must(logbook.OpenExisting(p.t.Context(), p.hubDir))
	defer func() { check(book.Close()) }()
	eventually(p.t, "an entry reached the hub", func() bool {
		return slices.ContainsFunc(must(logbook.Get(p.t.Context(), book, sync.Stations)), func(e sync.Enrolment) bool { return e.Entries > 0 })
	})
}

func (p *plant) causeFault(random *rand.Rand) {
	r, station := p.relays[random.IntN(len(p.relays))], p.actors[random.IntN(len(p.actors))]
	switch fault := random.IntN(6); {
	case fault == 0:
		r.cut()
	case fault <= 2: // one of the next messages is lost or doubled
		countdown := random.IntN(8)
		r.set(func(payload []byte) [][]byte {
			if countdown--; countdown == -1 {
				return slices.Repeat([][]byte{payload}, 2*(fault-1))
			}
			return [][]byte{payload}
		})
	case fault == 3:
		station.kill()
		station.start()
	case fault == 4 && p.mosquitto != nil:
		p.mosquitto.Restart()
	default: // the embedded broker dies with its hub
		p.leadRelaysTo("")
		p.hub.kill()
		p.startHub()
	}
}

// settle kills everything, checks that no promise was broken, and then lets the stations finish.
func (p *plant) settle() {
	t := p.t
	p.killAll()
	config := hubserver.Config{Dir: p.hubDir, Listen: "127.0.0.1:0"}
	if p.mosquitto != nil {
		config.Outside = must(sync.ParseBroker(p.mosquitto.URL()))
	}
	s := siteWith(t, config)
	p.leadRelaysTo(s.address())
	p.hub.wantSavedIn(s.hub.Book)
	var early int64
	var delivered []string
	for i, dir := range p.dirs {
		st := openStation(t, dir)
		p.actors[i].wantSavedIn(st.book)
		confirmed, held := st.status().Confirmed, s.enrolment(fmt.Sprint(i)).Entries
		if early += held; confirmed > held {
			t.Errorf("station %d believes %d confirmed, but the hub holds %d", i, confirmed, held)
		}
		p.relays[i].set(nil)
		st.sync()
		s.wantExactly(st)
		delivered = append(delivered, hashes(t, st.book, s.hub.Book.Station())...)
		t.Logf("station %d: %d entries, %d of them at the hub before the faults ended", i, st.status().Confirmed, held)
	}
	if slices.Sort(delivered); !slices.Equal(delivered, hashes(t, s.hub.Book, s.hub.Book.Station())) {
		t.Error("the stations do not hold exactly the hub's entries")
	}
	got := incidents(t, s.hub.Book)
	if delete(got, sync.Replayed); len(got) > 0 || early == 0 {
		t.Errorf("false alarms: %v; entries synced during the faults: %d", got, early)
	}
}
