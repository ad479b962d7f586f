package sync_test

import (
	"fmt"
	gosync "sync"
	"testing"
	"time"

	paho "github.com/eclipse/paho.mqtt.golang"

	"aligntool/internal/logbook"
	"aligntool/internal/sync"
	"aligntool/internal/sync/mqtt"
)

// BenchmarkBacklog stores 100,000 entries at the hub, and has bare paho move the same through the same broker.
func BenchmarkBacklog(b *testing.B) {
	const count = 100_000
	for _, kind := range brokers {
		b.Run(kind, func(b *testing.B) {
			var ours, bare time.Duration
			for range b.N {
				s := newSite(b, kind)
				a := s.station("a")
				a.Station = sync.NewStation(a.book, mqtt.Transport{})
				a.backlog(count)
				began := time.Now()
				a.sync()
				ours += time.Since(began)
				s.wantExactly(a)
				bare += s.barePaho(a)
				s.stop()
			}
			b.ReportMetric(0, "ns/op")
			b.ReportMetric(float64(b.N*count)/ours.Seconds(), "entries/s")
			b.ReportMetric(float64(b.N*count)/bare.Seconds(), "bare-paho/s")
			b.ReportMetric(bare.Seconds()/ours.Seconds(), "times-bare")
		})
	}
}

// barePaho times one QoS 1 message per entry, with 20 outstanding, to a subscriber that stores nothing.
func (s *site) barePaho(from *station) time.Duration {
	var payloads [][]byte
	check(from.book.Read(s.t.Context(), func(tx *logbook.Tx) error {
		for e, err := range tx.Beyond(logbook.Chain{Station: tx.Station()}, nil) {
			check(err)
			payloads = append(payloads, must(tx.AppendRecord(nil, &e)))
		}
		return nil
	}))
	url, topic := s.hub.Brokers[0], s.topic("results/bare")
	user, password := sync.HubLogin(s.hub.Book)
	reader := must(sync.EnrollReader(s.t.Context(), s.hub.Book, "bare"))
	publisher, subscriber := must(tryClient(s.t, url, user, password)), must(tryClient(s.t, url, reader.User, reader.Password))
	arrived := make(chan time.Time, len(payloads))
	check(await(s.t, subscriber.Subscribe(topic, 1, func(paho.Client, paho.Message) { arrived <- time.Now() })))
	began := time.Now()
	var outstanding [20]paho.Token
	for i, payload := range payloads {
		if oldest := outstanding[i%len(outstanding)]; oldest != nil {
			<-oldest.Done()
			check(oldest.Error())
		}
		outstanding[i%len(outstanding)] = publisher.Publish(topic, 1, false, payload)
	}
	last := began
	for i := range payloads {
		select {
		case last = <-arrived:
		case <-time.After(5 * time.Second):
			s.t.Logf("the broker dropped %d of bare paho's messages; they are counted as moved", len(payloads)-i)
			return last.Sub(began)
		}
	}
	return last.Sub(began)
}

// Benchmark200Stations has them all connect at the same moment, with 500 entries each.
func Benchmark200Stations(b *testing.B) {
	const stations, each = 200, 500
	for _, kind := range brokers {
		b.Run(kind, func(b *testing.B) {
			var took time.Duration
			for range b.N {
				s := newSite(b, kind)
				var all []*station
				for i := range stations {
					st := s.station(fmt.Sprint(i))
					st.Station = sync.NewStation(st.book, mqtt.Transport{})
					st.backlog(each)
					all = append(all, st)
				}
				began := time.Now()
				var syncing gosync.WaitGroup
				for _, st := range all {
					syncing.Go(func() { check(st.try()) })
				}
				syncing.Wait()
				took += time.Since(began)
				for _, e := range must(logbook.Get(b.Context(), s.hub.Book, sync.Stations)) {
					if e.Entries != each {
						b.Errorf("the hub holds %d entries of station %s", e.Entries, e.Name)
					}
				}
				s.stop()
			}
			b.ReportMetric(0, "ns/op")
			b.ReportMetric(took.Seconds()/float64(b.N), "s-until-all-confirmed")
			b.ReportMetric(float64(b.N*stations*each)/took.Seconds(), "entries/s")
		})
	}
}
