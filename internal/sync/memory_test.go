package sync_test

import (
	"context"
	"errors"
	"log/slog"
	"path"
	"slices"
	"strings"
	gosync "sync"
	"testing"

	"aligntool/internal/logbook"
	"aligntool/internal/sync"
)

// memory is a transport that passes messages through channels, with no broker and no socket.
type memory struct {
	mu       gosync.Mutex
	links    []*memoryLink
	retained map[string][]byte
	// hangsUpOn, if it is set, picks the messages that end their link instead of arriving.
	hangsUpOn func(sync.Message) bool
}

type memoryLink struct {
	*memory
	filters []string
	inbox   chan sync.Message
	alive   context.Context
	end     context.CancelCauseFunc
}

var errHungUp = errors.New("the link was hung up")

func (m *memory) open(filters []string) *memoryLink {
	l := &memoryLink{memory: m, filters: filters, inbox: make(chan sync.Message, 1024)}
	l.alive, l.end = context.WithCancelCause(context.Background())
	m.mu.Lock()
	defer m.mu.Unlock()
	m.links = append(m.links, l)
	return l
}

func (m *memory) Dial(_ context.Context, _ sync.Broker, _ string, filters []string) (sync.Link, error) {
	return m.open(filters), nil
}

func (m *memory) DialRetainer(context.Context, sync.Broker, string) (sync.Retainer, error) {
	return m.open(nil), nil
}

func (m *memory) Retained(_ context.Context, topic string) ([]byte, error) {
	m.mu.Lock()
	defer m.mu.Unlock()
	return m.retained[topic], nil
}

func (l *memoryLink) Inbox() <-chan sync.Message { return l.inbox }
func (l *memoryLink) Alive() context.Context     { return l.alive }
func (l *memoryLink) Close()                     { l.end(errHungUp) }

func (l *memoryLink) subscribes(topic string) bool {
	return slices.ContainsFunc(l.filters, func(filter string) bool {
		return must(path.Match(strings.ReplaceAll(filter, "+", "*"), topic))
	})
}

func (l *memoryLink) Send(_ context.Context, m sync.Message) error {
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.hangsUpOn != nil && l.hangsUpOn(m) {
		l.Close()
	}
	if l.alive.Err() != nil {
		return errHungUp
	}
	for _, other := range l.links {
		if !other.subscribes(m.Topic) {
			continue
		}
		select {
		case other.inbox <- m:
		default: // A transport may lose messages.
		}
	}
	return nil
}

func (l *memoryLink) Retain(ctx context.Context, messages ...sync.Message) (int, error) {
	for i, m := range messages {
		if err := l.Send(ctx, m); err != nil {
			return i, err
		}
		l.mu.Lock()
		l.retained[m.Topic] = m.Data
		l.mu.Unlock()
	}
	return len(messages), nil
}

// inBackground runs task until the test ends, and waits for it then.
func inBackground(t testing.TB, task func(context.Context)) {
	var running gosync.WaitGroup
	running.Go(func() { task(t.Context()) })
	t.Cleanup(running.Wait)
}

func hubOver(t *testing.T, transport sync.Transport) (*sync.Hub, *logbook.Logbook) {
	book := must(logbook.Open(t.Context(), t.TempDir()))
	t.Cleanup(func() { check(book.Close()) })
	config := sync.HubConfig{
		Transport: transport,
		Broker:    must(sync.ParseBroker("memory.invalid")),
		Log:       slog.New(slog.DiscardHandler),
	}
	return must(sync.NewHub(t.Context(), book, config)), book
}

func TestTheProtocolNeedsNoBroker(t *testing.T) {
	t.Parallel()
	pushes := 0
	transport := &memory{hangsUpOn: func(m sync.Message) bool {
		if !isType(m.Data, "push") {
			return false
		}
		pushes++
		return pushes == 3
	}}
	hub, hubBook := hubOver(t, transport)
	inBackground(t, func(ctx context.Context) { hub.Run(ctx, check) })
	a := openStation(t, t.TempDir())
	a.Station = sync.NewStation(a.book, transport).Hurry()
	check(sync.Join(t.Context(), a.book, must(sync.Enroll(t.Context(), hubBook, "a", sync.Broker{})).Code, sync.Broker{}))

	up, down := photo(300<<10), photo(200<<10)
	a.backlog(300)
	taken := appendTo(t, a.book, logbook.Draft{Subject: "job", Kind: "photo", Files: []logbook.File{up}})
	order := logbook.Draft{Subject: "job", Kind: "ordered", Recipient: a.book.Station(), Files: []logbook.File{down}}
	drawing := appendTo(t, hubBook, order)
	a.sync()

	if got, want := hashes(t, hubBook, a.book.Station()), hashes(t, a.book, a.book.Station()); !slices.Equal(got, want) {
		t.Errorf("the hub holds %d entries that are not the station's %d", len(got), len(want))
	}
	wantPhoto(t, hubBook, taken, up)
	wantPhoto(t, a.book, drawing, down)
	if status := a.status(); status.Confirmed != 301 || status.Waiting != 0 {
		t.Errorf("at the station: %+v", status)
	}
	if got := incidents(t, hubBook); len(got) > 0 {
		t.Errorf("incidents: %v", got)
	}
}
