package mqtt

import (
	"context"
	"time"

	paho "github.com/eclipse/paho.mqtt.golang"

	"aligntool/internal/sync"
)

// echoTimeout is how long a client waits for its own message. It runs out if the access list lacks the topic.
const echoTimeout = 5 * time.Second

// DialRetainer implements [sync.RetainingTransport].
func (Transport) DialRetainer(ctx context.Context, broker sync.Broker, url string) (sync.Retainer, error) {
	l, err := dial(ctx, broker, url, nil)
	if err != nil {
		return nil, err
	}
	return l, nil
}

// Retain uses QoS 1, and sends all the messages before it waits for any.
func (l *link) Retain(ctx context.Context, messages ...sync.Message) (acknowledged int, err error) {
	ctx, cancel := context.WithTimeout(ctx, brokerTimeout)
	defer cancel()
	var tokens []paho.Token
	for _, m := range messages {
		tokens = append(tokens, l.client.Publish(m.Topic, 1, true, m.Data))
	}
	for i, token := range tokens {
		if err := l.await(ctx, token); err != nil {
			return i, err
		}
	}
	return len(tokens), nil
}

// Retained subscribes to the topic for a moment.
func (l *link) Retained(ctx context.Context, topic string) ([]byte, error) {
	ctx, cancel := context.WithTimeout(ctx, brokerTimeout)
	defer cancel()
	if err := l.await(ctx, l.client.Subscribe(topic, 0, nil)); err != nil {
		return nil, err
	}
	// A retained message comes before this empty one, so there is no need to wait and see whether one exists.
	if err := l.Send(ctx, sync.Message{Topic: topic}); err != nil {
		return nil, err
	}
	var first sync.Message
	select {
	case first = <-l.inbox:
	case <-time.After(echoTimeout):
	case <-ctx.Done():
	}
	return first.Data, l.await(ctx, l.client.Unsubscribe(topic))
}
