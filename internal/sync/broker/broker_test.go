package broker

import (
	"fmt"
	"log/slog"
	"testing"
	"time"

	paho "github.com/eclipse/paho.mqtt.golang"
)

const timeout = time.Minute

func eventually(t *testing.T, what string, holds func() bool) {
	t.Helper()
	for deadline := time.Now().Add(timeout); !holds(); time.Sleep(10 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("it never came about that %s", what)
		}
	}
}

func startOpen(t *testing.T, config Config) *Broker {
	config.Host = "127.0.0.1"
	config.StoreDir = t.TempDir()
	config.Log = slog.New(slog.DiscardHandler)
	config.Authorize = func(string, string) (publish, subscribe []string) { return []string{"a/#"}, []string{"a/#"} }
	b, err := Start(config)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(b.Close)
	return b
}

func await(t *testing.T, token paho.Token) {
	t.Helper()
	if !token.WaitTimeout(timeout) || token.Error() != nil {
		t.Fatalf("the broker did not answer (%v)", token.Error())
	}
}

// connect opens a persistent session.
func connect(t *testing.T, b *Broker, id string) paho.Client {
	t.Helper()
	client := paho.NewClient(paho.NewClientOptions().AddBroker(fmt.Sprint("tcp://127.0.0.1:", b.Port())).
		SetClientID(id).SetUsername(id).SetCleanSession(false).SetAutoReconnect(false))
	await(t, client.Connect())
	t.Cleanup(func() { client.Disconnect(0) })
	return client
}

func TestTheQueueOfAnAbsentClientIsBounded(t *testing.T) {
	b := startOpen(t, Config{MaxQueueBytes: 100 << 10})
	away := connect(t, b, "away")
	await(t, away.Subscribe("a/#", 1, nil))
	away.Disconnect(100)
	hub := connect(t, b, "hub")
	hub.Publish("a/1", 1, false, make([]byte, 200<<10))
	eventually(t, "the broker started afresh", func() bool { return !hub.IsConnectionOpen() && b.Fault() == nil })
	if queued := b.running.abandonedBytes(); queued > 0 {
		t.Errorf("%d bytes are still queued", queued)
	}
}
