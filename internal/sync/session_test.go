package sync_test

import (
	"io/fs"
	"os"
	"path/filepath"
	"testing"

	paho "github.com/eclipse/paho.mqtt.golang"

	"aligntool/internal/logbook"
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

func TestARestoredHubShutsOutTheUnconfirmed(t *testing.T) {
	t.Parallel()
	s := newSite(t, "embedded")
	a, reader := s.station("a"), must(sync.EnrollReader(t.Context(), s.hub.Book, "plant"))
	check(s.hub.Book.Write(t.Context(), sync.Distrust))
	a.write("job", "opened")
	a.wantRefusal("hub confirm")
	if _, err := tryClient(t, s.hub.Brokers[0], reader.User, reader.Password); err == nil || s.enrolment("a").Entries > 0 {
		t.Error("an unconfirmed login was let in")
	}
	s.station("enrolled since").sync()
	login := s.enrolment("a").Login
	check(s.hub.Book.Write(t.Context(), func(tx *logbook.Tx) error { return sync.Confirm(tx, login) }))
	a.sync()
	s.wantExactly(a)
}
