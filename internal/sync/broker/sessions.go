package broker

import (
	"encoding/json"
	"io"
	"os"
	"path/filepath"
	"slices"

	"github.com/nats-io/nats-server/v2/server"

	"aligntool/internal/textfile"
)

const (
	// defaultMaxQueueBytes is the results of about 100,000 jobs.
	defaultMaxQueueBytes = 256 << 20
	// queueStream is where nats-server keeps the messages that some session has yet to acknowledge.
	queueStream = "$MQTT_msgs"
	// maxIDsPerUser keeps the list short for a reader that makes up a new client id each time.
	maxIDsPerUser = 32
	sessionsFile  = "sessions.json"
)

// clientIDs lists the client ids that each read-only user has had lately, oldest first.
// nats-server does not know whose a session is once its client has gone.
type clientIDs map[string][]string

func readClientIDs(dir string) clientIDs {
	var ids clientIDs
	data, _ := os.ReadFile(filepath.Join(dir, sessionsFile))
	if json.Unmarshal(data, &ids) != nil || ids == nil {
		return clientIDs{} // A session that is not listed ends when its queue is full.
	}
	return ids
}

func (ids clientIDs) save(dir string) error {
	return textfile.Replace(filepath.Join(dir, sessionsFile), 0o600, func(w io.Writer) error {
		return json.NewEncoder(w).Encode(ids)
	})
}

// give makes an id a user's own, and nobody else's.
func (ids clientIDs) give(id, user string) {
	for other, list := range ids {
		ids[other] = slices.DeleteFunc(list, func(known string) bool { return known == id })
	}
	ids[user] = append(ids[user], id)
	ids[user] = ids[user][max(0, len(ids[user])-maxIDsPerUser):]
}

// noteClientIDs looks up the ids of the readers that have connected since it last ran. The caller holds b.mu.
func (b *Broker) noteClientIDs() {
	arrivals := b.running.takeArrivals()
	for _, arrival := range arrivals {
		found, err := b.running.server.Connz(&server.ConnzOptions{CID: arrival.connection, State: server.ConnAll})
		if err == nil && len(found.Conns) > 0 && found.Conns[0].MQTTClient != "" {
			b.ids.give(found.Conns[0].MQTTClient, arrival.user)
		}
	}
	if len(arrivals) > 0 {
		_ = b.ids.save(b.config.StoreDir) // A disk that fails is reported by the store.
	}
}

// EndSessions calls end with each client id that a read-only user has had, and forgets the ids if that succeeds.
// In MQTT, a session is ended by connecting under its id with a clean one.
func (b *Broker) EndSessions(user string, end func(clientID string) error) error {
	b.mu.Lock()
	b.noteClientIDs()
	ids := slices.Clone(b.ids[user])
	b.mu.Unlock()
	if len(ids) == 0 {
		return nil
	}
	for _, id := range ids {
		if err := end(id); err != nil {
			return err
		}
	}
	b.mu.Lock()
	defer b.mu.Unlock()
	delete(b.ids, user)
	return b.ids.save(b.config.StoreDir)
}

// abandonedBytes returns about how much is queued for the absent client that is furthest behind.
func (n *instance) abandonedBytes() (most uint64) {
	info, err := n.server.Jsz(&server.JSzOptions{Accounts: true, Streams: true, Consumer: true})
	if err != nil {
		return 0
	}
	for _, account := range info.AccountDetails {
		for _, stream := range account.Streams {
			if stream.Name != queueStream || stream.State.Msgs == 0 {
				continue
			}
			for _, session := range stream.Consumer {
				if !session.PushBound {
					most = max(most, session.NumPending*(stream.State.Bytes/stream.State.Msgs))
				}
			}
		}
	}
	return most
}
