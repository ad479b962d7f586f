package sync

// sizer finds a payload size that the broker lets through. Brokers do not tell their
// limit: they hang up or drop the message, which looks like any other fault.
type sizer struct {
	halvings int // The size is maxPayloadBytes halved this often.
	proven   int // This is the largest size that arrived lately.
	streak   int // This many full payloads have arrived since the size last changed.
	caution  int // A longer streak earns a larger size. It grows when the limit is real.
}

func (z *sizer) size() int { return max(maxPayloadBytes>>z.halvings, minPayloadBytes) }

func (z *sizer) arrived(size int) {
	z.proven = max(z.proven, size)
	if size > z.size()/2 {
		z.streak++
	}
	if z.halvings > 0 && z.streak > z.caution {
		z.halvings--
		z.streak = 0
	}
}

// lost shrinks the payload, unless one about that large has arrived since the last loss.
func (z *sizer) lost(size int) {
	if size > z.proven+z.proven/8 && size > minPayloadBytes {
		for z.size() > max(size/4, z.proven+z.proven/8, minPayloadBytes) {
			z.halvings++
		}
		z.streak = 0
		z.caution = min(max(4*z.caution, 16), 1<<14)
	}
	z.proven /= 2
}
