package tolerance

// rules are the ways in which the editions judge differently. Stored limits
// name their edition, so that a job keeps the verdict that it was given.
// The zero value is the first release. Facts that an edition did not store,
// such as a rigid spacer or a speed bound, need no switch.
type rules struct {
	// weighLever lets no pass stand on a gauge or a lever too coarse to show the limit.
	weighLever bool
	// carryOffset judges rim and face readings at the coupling, and not in the dial's plane.
	carryOffset bool
	// onePlane lets readings in a single plane fail.
	onePlane bool
	// coldTravel holds a coupling built for offset within its travel when cold, as well as when running.
	coldTravel bool
	// noteSag says when a bracket's sag was not measured, and then calls nothing excellent.
	noteSag bool
}

func rulesOf(edition int) rules {
	if edition == 0 {
		return rules{}
	}
	return rules{weighLever: true, carryOffset: true, onePlane: true, coldTravel: true, noteSag: true}
}
