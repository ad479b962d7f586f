// Package sync replicates stations' logbooks to a hub, and the hub's entries back, over a [Transport] or as files.
//
// Nothing is trusted to the transport. Every message is signed, an entry counts as synced only when
// the hub says that it has committed it, and after any fault a station asks again how far the hub
// has got. docs/mqtt.md describes the messages.
//
// A [Station] holds a conversation for each connection, and makes a pass whenever there is something to sync.
// The [Hub] handles each message or file as an intake. Package mqtt is the transport for MQTT brokers,
// and package hubserver runs a hub together with its broker.
package sync
