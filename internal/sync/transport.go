package sync

import (
	"context"
	"errors"
	"slices"

	"aligntool/internal/errs"
)

// MaxMessageBytes is the size of the largest message that either side accepts.
// A transport may cut a larger one short, as long as it stays larger than this.
const MaxMessageBytes = 128 << 10

// Message is some bytes on a topic. A topic's levels have "/" between them.
type Message struct {
	Topic string
	Data  []byte
}

// Transport carries messages between stations and their hub. It may lose, repeat or alter them,
// since the protocol trusts only the far side's signed reply.
type Transport interface {
	// Dial connects to url, which is one of the broker's, and returns once the link receives the topics that
	// match filters. In a filter, "+" stands for one level. An error that trying again will not mend is
	// marked with [Permanent]. The link outlives ctx.
	Dial(ctx context.Context, broker Broker, url string, filters []string) (Link, error)
}

// Link is one connection. It never reconnects by itself, and is safe for concurrent use.
type Link interface {
	// Send hands a message over, which does not prove that it will arrive.
	Send(ctx context.Context, m Message) error
	// Inbox delivers what arrives, in order. It is buffered and is never closed.
	Inbox() <-chan Message
	// Alive returns a context that ends when the link does, with the reason as its cause.
	Alive() context.Context
	// Close ends the link. It must be called even if the link has ended by itself.
	Close()
}

// RetainingTransport reaches a broker that keeps the last message on a topic for later subscribers.
// Only [Hub.Publish] needs one.
type RetainingTransport interface {
	// DialRetainer is like [Transport.Dial], for a link that subscribes to nothing.
	DialRetainer(ctx context.Context, broker Broker, url string) (Retainer, error)
}

// Retainer is one connection over which messages are left with a broker.
type Retainer interface {
	// Retain sends the messages, and counts those at the start that the broker has acknowledged.
	// An empty one removes what its topic held. If the broker is silent, the error is [context.DeadlineExceeded].
	Retain(ctx context.Context, messages ...Message) (acknowledged int, err error)
	// Retained returns what the broker holds on a topic, which is empty if it holds nothing.
	Retained(ctx context.Context, topic string) ([]byte, error)
	// Alive and Close are as in [Link].
	Alive() context.Context
	Close()
}

// Permanent marks err as a fault that trying again will not mend, such as a refused login.
func Permanent(err error) error { return permanentError{err} }

type permanentError struct{ error }

func (p permanentError) Unwrap() error { return p.error }

func isPermanent(err error) bool {
	_, ok := errors.AsType[permanentError](err)
	return ok
}

// dialAny tries urls in turn, beginning with the one after last, and returns the one that answered,
// or last if none did. Its error is permanent only if the fault is so at every address.
func dialAny[L any](urls []string, last string, dial func(url string) (L, error)) (link L, url string, failure error) {
	first := slices.Index(urls, last) + 1
	for i := range urls {
		url = urls[(first+i)%len(urls)]
		opened, err := dial(url)
		if err == nil {
			return opened, url, nil
		}
		if failure != nil && !isPermanent(failure) {
			continue
		}
		code := errs.Unavailable
		if isPermanent(err) {
			code = errs.Invalid
		}
		failure = errs.Errorf(code, "cannot connect to %s: %w", url, err)
	}
	return link, last, failure
}
