package sync_test

import (
	"bytes"
	"fmt"
	"slices"
	"strings"
	"testing"

	paho "github.com/eclipse/paho.mqtt.golang"

	"aligntool/internal/logbook"
	"aligntool/internal/sync"
)

func await(t testing.TB, token paho.Token) error {
	t.Helper()
	if !token.WaitTimeout(timeout) {
		t.Fatal("the broker did not answer")
	}
	return token.Error()
}

func tryClient(t testing.TB, url, user, password string) (paho.Client, error) {
	client := paho.NewClient(paho.NewClientOptions().AddBroker(url).SetProtocolVersion(4).SetAutoReconnect(false).SetUsername(user).SetPassword(password))
	t.Cleanup(func() { client.Disconnect(100) })
	return client, await(t, client.Connect())
}

// loginOf connects a plain MQTT client with a station's login, and gives a way to publish on its topic.
func (s *site) loginOf(name string) (publish func(payload []byte)) {
	login := s.enroll(name, sync.Broker{})
	client := must(tryClient(s.t, s.hub.Brokers[0], login.User, login.Password))
	topic := s.topic("up/" + login.User)
	return func(payload []byte) { check(await(s.t, client.Publish(topic, 1, true, payload))) }
}

func (s *site) topic(levels string) string {
	return "aligntool/v1/" + s.hub.Book.Station() + "/" + levels
}

// record syncs a station through a relay, and returns the messages that passed.
func record(r *relay, st *station) (messages [][]byte) {
	st.NeverRepeat()
	defer st.Hurry()
	r.set(func(payload []byte) [][]byte {
		messages = append(messages, payload)
		return [][]byte{payload}
	})
	st.sync()
	r.set(nil)
	return messages
}

func first(messages [][]byte, kind string) []byte {
	return messages[slices.IndexFunc(messages, func(m []byte) bool { return isType(m, kind) })]
}

// wantReported sends a bad message, and fails unless the hub reports it as kind and is otherwise as before.
func (s *site) wantReported(kind sync.IncidentKind, what string, send func()) {
	s.t.Helper()
	state := func() string {
		return fmt.Sprint(must(logbook.Get(s.t.Context(), s.hub.Book, sync.Stations)), must(logbook.Get(s.t.Context(), s.hub.Book, (*logbook.Tx).Position)))
	}
	before, want := state(), incidents(s.t, s.hub.Book)
	send()
	eventually(s.t, what+" was reported", func() bool { return fmt.Sprint(incidents(s.t, s.hub.Book)) != fmt.Sprint(want) })
	if want[kind]++; fmt.Sprint(incidents(s.t, s.hub.Book)) != fmt.Sprint(want) {
		s.t.Errorf("%s: incidents are %v, want %v", what, incidents(s.t, s.hub.Book), want)
	}
	if after := state(); after != before {
		s.t.Errorf("%s changed the hub from\n%s to\n%s", what, before, after)
	}
}

func TestBadMessagesChangeNothingAndAreReported(t *testing.T) {
	onBothBrokers(t, func(t *testing.T, s *site) {
		r := newRelay(t, s.address())
		a, b, stranger := s.stationVia("a", r.via()), s.station("b"), openStation(t, t.TempDir())
		a.write("job", "failed")
		b.sync()
		seen := record(r, a)
		push := first(seen, "push")
		next := func(h *sync.Header) { h.N = 4 } // after hello, push and pull
		resigned := func(by *station, edit func(*sync.Header), e *logbook.Entry) []byte {
			return must(sync.Resign(t.Context(), by.book, push, edit, e))
		}
		entry := func(writer, recipient string) *logbook.Entry {
			return &logbook.Entry{Chain: logbook.Chain{Station: writer, Recipient: recipient}, Seq: 1, Time: a.book.Clock(), Kind: "approved", Body: []byte("{}")}
		}
		ownKey := func(h *sync.Header) { h.N, h.Claim.Key = 4, []byte(stranger.book.Key()[32:]) }
		asA, asB := s.loginOf("a"), s.loginOf("b")
		for _, c := range []struct {
			what    string
			kind    sync.IncidentKind
			payload []byte
		}{
			{"a replayed hello", sync.Replayed, first(seen, "hello")},
			{"a replayed batch", sync.Replayed, push},
			{"a replayed pull", sync.Replayed, first(seen, "pull")},
			{"a batch without the ticket", sync.Replayed, resigned(a, func(h *sync.Header) { h.N, h.Ticket = 4, "" }, nil)},
			{"an altered entry", sync.Altered, bytes.Replace(push, []byte("failed"), []byte("passed"), 1)},
			{"a batch cut short", sync.Altered, push[:len(push)-1]},
			{"a stranger's signature", sync.Altered, resigned(stranger, next, nil)},
			{"a stranger's key", sync.Forged, resigned(stranger, ownKey, nil)},
			{"a reflected confirmation", sync.Forged, first(seen, "confirm")},
			{"an entry in another station's name", sync.Forged, resigned(a, next, entry(b.book.Station(), ""))},
			{"a decision in the hub's name", sync.Forged, resigned(a, next, entry(s.hub.Book.Station(), a.book.Station()))},
			{"a station's own decision", sync.Forged, resigned(a, next, entry(a.book.Station(), a.book.Station()))},
			{"an entry with no kind", sync.Malformed, resigned(a, next, &logbook.Entry{Seq: 1})},
			{"noise", sync.Malformed, photo(500).Data},
			{"an empty message", sync.Malformed, nil},
			{"an oversized message", sync.Malformed, slices.Concat(push, make([]byte, 900<<10))},
		} {
			s.wantReported(c.kind, c.what, func() { asA(c.payload) })
		}
		s.wantReported(sync.Forged, "a batch on another's topic", func() { asB(push) })

		// Mosquitto hands the oversized message, which was retained, to the hub again at every connect.
		s.stop()
		s.start()
		a.write("job", "passed")
		a.sync()
		s.wantExactly(a)
	})
}

func TestReplayFailsOnceItsSessionIsForgotten(t *testing.T) {
	t.Parallel()
	s := newSite(t, "embedded")
	r := newRelay(t, s.address())
	a := s.stationVia("a", r.via())
	seen := record(r, a)
	for range 33 {
		a.sync()
	}
	asA := s.loginOf("a")
	s.wantReported(sync.Replayed, "a whole old pass", func() {
		asA(first(seen, "hello"))
		asA(first(seen, "pull"))
	})
}

func TestBadConfirmationsConfirmNothing(t *testing.T) {
	onBothBrokers(t, func(t *testing.T, s *site) {
		r := newRelay(t, s.address())
		a, stranger := s.stationVia("a", r.via()), openStation(t, t.TempDir())
		old := first(record(r, a), "confirm")
		last := appendTo(t, a.book, logbook.Draft{Kind: "never-arrives"})
		claimAll := func(h *sync.Header) { h.StationChain = []logbook.Mark{last.Mark()} }
		r.set(func(payload []byte) [][]byte {
			if !isType(payload, "confirm") {
				return [][]byte{payload}
			}
			return [][]byte{old, must(sync.Resign(t.Context(), stranger.book, payload, claimAll, nil)), []byte("{}")}
		})
		a.run()
		eventually(t, "the station reported all three", func() bool {
			got := incidents(t, a.book)
			return got[sync.Replayed] > 0 && got[sync.Altered] > 0 && got[sync.Malformed] > 0
		})
		if status := a.status(); status.Waiting != 1 || s.enrolment("a").Entries != 0 {
			t.Errorf("status = %+v", status)
		}
		r.set(nil)
		eventually(t, "it synced after all", func() bool { return a.status().Waiting == 0 })
	})
}

func TestRevokedStationAddsNothing(t *testing.T) {
	onBothBrokers(t, func(t *testing.T, s *site) {
		a := s.station("a")
		a.write("job", "before")
		a.run()
		eventually(t, "it was connected", func() bool { return a.status().Connected && a.status().Waiting == 0 })
		must(sync.Revoke(t.Context(), s.hub.Book, "a"))
		a.write("job", "after")
		eventually(t, "it was told", func() bool { return strings.Contains(a.status().Error.EN, "revoked") })
		if got := story(t, s.hub.Book, "job"); got != "before|" || incidents(t, s.hub.Book)[sync.Revoked] == 0 {
			t.Errorf("the hub holds %q, with incidents %v", got, incidents(t, s.hub.Book))
		}
		check(sync.Join(t.Context(), a.book, s.enroll("a", sync.Broker{}).Code, sync.Broker{}))
		eventually(t, "a new code let it back in", func() bool { return story(t, s.hub.Book, "job") == "before after|" })
	})
}

func TestJoinCodeServesOneStation(t *testing.T) {
	onBothBrokers(t, func(t *testing.T, s *site) {
		a, second := s.station("a"), s.station("Ａ ")
		a.sync()
		second.NeverRepeat()
		second.write("job", "opened")
		s.wantReported(sync.Forged, "a second device", func() { second.wantRefusal("another station has used this join code") })
	})
}

func TestEmbeddedBrokerKeepsLoginsToTheirTopics(t *testing.T) {
	skipIfShort(t)
	t.Parallel()
	s := newSite(t, "embedded")
	a, b, reader := s.enroll("a", sync.Broker{}), s.enroll("b", sync.Broker{}), must(sync.EnrollReader(t.Context(), s.hub.Book, "plant"))
	for user, password := range map[string]string{"": "", a.User: b.Password, "hub": a.Password} {
		if _, err := tryClient(t, s.hub.Brokers[0], user, password); err == nil {
			t.Errorf("%q got in with a wrong password", user)
		}
	}
	asA, asReader := must(tryClient(t, s.hub.Brokers[0], a.User, a.Password)), must(tryClient(t, s.hub.Brokers[0], reader.User, reader.Password))
	for client, allowed := range map[paho.Client]string{asA: s.topic("down/" + a.User + "/+"), asReader: s.topic("results/#")} {
		for _, filter := range []string{"#", "$MQTT/sub/#", s.topic("up/+"), s.topic("down/+/+"), s.topic("down/" + b.User + "/+"), s.topic("down/" + a.User + "/+"), s.topic("results/#")} {
			token := client.Subscribe(filter, 1, nil)
			check(await(t, token))
			if granted := token.(*paho.SubscribeToken).Result()[filter] != 0x80; granted != (filter == allowed) {
				t.Errorf("subscribing to %s beside %s: granted is %v", filter, allowed, granted)
			}
		}
		check(await(t, client.Publish(s.topic("up/"+b.User), 1, true, "noise")))
	}
	check(await(t, asA.Publish(s.topic("up/"+a.User), 1, false, "noise")))
	eventually(t, "the one message that was allowed arrived", func() bool { return len(incidents(t, s.hub.Book)) > 0 })
	if got := must(logbook.Get(t.Context(), s.hub.Book, sync.Incidents)); len(got) != 1 || got[0].Name != "a" {
		t.Errorf("the hub was reached on %+v", got)
	}
	must(sync.Revoke(t.Context(), s.hub.Book, "plant"))
	eventually(t, "the revoked reader was put out", func() bool { return !asReader.IsConnectionOpen() })
}
