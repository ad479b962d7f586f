package web

import (
	"io"
	"log/slog"
	"net/http"
	"strings"
	"sync"
	"time"
)

const (
	// heartbeat lets a page tell a quiet link from a dead one; kit.js waits for three.
	heartbeat = 2 * time.Second
	// eventTimeout is how long a browser may take to accept one event.
	eventTimeout = 10 * time.Second
	// feedBacklog is how far a subscriber may fall behind before it is dropped.
	feedBacklog = 256
)

// Feed hands values to every open page. Its zero value is ready to use.
type Feed[T any] struct {
	mu          sync.Mutex
	subscribers map[chan T]struct{}
}

// Subscribe delivers what is published from now on, until cancel is called. The
// channel closes if its reader falls behind: the page then reconnects and starts afresh.
func (f *Feed[T]) Subscribe() (values <-chan T, cancel func()) {
	subscriber := make(chan T, feedBacklog)
	f.mu.Lock()
	defer f.mu.Unlock()
	if f.subscribers == nil {
		f.subscribers = map[chan T]struct{}{}
	}
	f.subscribers[subscriber] = struct{}{}
	return subscriber, func() {
		f.mu.Lock()
		defer f.mu.Unlock()
		delete(f.subscribers, subscriber)
	}
}

// Publish gives value to every subscriber. It never waits: a sleeping tablet must not hold up a measurement.
func (f *Feed[T]) Publish(value T) {
	f.mu.Lock()
	defer f.mu.Unlock()
	for subscriber := range f.subscribers {
		select {
		case subscriber <- value:
		default:
			delete(f.subscribers, subscriber)
			close(subscriber)
		}
	}
}

// Event is one server-sent event. One with no name is not sent.
type Event struct {
	Name string // The name is not escaped, so it must never be a user's text.
	Data string
}

func (e Event) encode() string {
	if e.Name == "" {
		return ""
	}
	data := strings.ReplaceAll(strings.ReplaceAll(e.Data, "\r\n", "\n"), "\r", "\n")
	return "event: " + e.Name + "\ndata: " + strings.ReplaceAll(data, "\n", "\ndata: ") + "\n\n"
}

// Stream sends the first events, then one for each value, until the browser
// leaves, the server closes, values is closed or render fails. It always
// returns nil, for a [Handler] to return: the answer has begun.
func Stream[T any](
	w http.ResponseWriter, r *http.Request, values <-chan T, render func(T) (Event, error), first ...Event,
) error {
	control := http.NewResponseController(w)
	_ = control.SetReadDeadline(time.Time{}) // This fails only for a writer that has no deadline to lift.
	send := func(event Event) bool {
		_ = control.SetWriteDeadline(time.Now().Add(eventTimeout))
		_, err := io.WriteString(w, event.encode())
		return err == nil && control.Flush() == nil
	}
	w.Header().Set("Content-Type", "text/event-stream")
	w.Header().Set("X-Accel-Buffering", "no")

	ping := Event{Name: "ping"}
	open := send(ping)
	for _, event := range first {
		open = open && send(event)
	}
	closing, _ := r.Context().Value(closingKey{}).(<-chan struct{})
	ticker := time.NewTicker(heartbeat)
	defer ticker.Stop()
	for open {
		select {
		case value, more := <-values:
			if !more {
				return nil
			}
			event, err := render(value)
			if err != nil {
				slog.Warn("event stream ended", "route", r.Pattern, "error", err)
				return nil
			}
			open = send(event)
		case <-ticker.C:
			open = send(ping)
		case <-closing:
			open = false
		case <-r.Context().Done():
			open = false
		}
	}
	return nil
}
