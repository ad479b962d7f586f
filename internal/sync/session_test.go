package sync_test

import (
	"io/fs"
	"os"
	"path/filepath"
	"testing"

	paho "github.com/eclipse/paho.mqtt.golang"

	"aligntool/internal/sync"
)

// queues counts the subscriptions for which the embedded broker keeps messages, by their folders in its store.
func (s *site) queues() int {
	store := os.DirFS(filepath.Join(s.config.Dir, "broker-cache"))
	return len(must(fs.Glob(store, "jetstream/*/streams/$MQTT_msgs/obs/*")))
}

func TestARevokedReaderLosesItsSessionAndOthersKeepTheirs(t *testing.T) {
	t.Parallel()
	s := newSite(t, "embedded")
	visit := func(name string) (hadSession bool) {
		reader := must(sync.EnrollReader(t.Context(), s.hub.Book, name))
		client := paho.NewClient(paho.NewClientOptions().AddBroker(s.hub.Brokers[0]).SetAutoReconnect(false).
			SetUsername(reader.User).SetPassword(reader.Password).SetClientID(name).SetCleanSession(false))
		connected := client.Connect()
		check(await(t, connected))
		defer client.Disconnect(100)
		check(await(t, client.Subscribe(reader.Topic, 1, nil)))
		return connected.(*paho.ConnectToken).SessionPresent()
	}
	visit("kept")
	visit("revoked")
	s.stop()
	s.start()
	if got := s.queues(); got != 2 {
		t.Fatalf("the broker has %d queues for two readers", got)
	}
	must(sync.Revoke(t.Context(), s.hub.Book, "revoked"))
	eventually(t, "one queue went", func() bool { return s.queues() == 1 })
	if !visit("kept") {
		t.Error("the other reader lost its session")
	}
}
