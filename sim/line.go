package sim

// block is the most samples that pass through the graph at a time. The signals
// of a block fit the first-level cache.
const block = 256

// line holds a signal's history and its present block side by side, so that
// any tap is a plain slice.
type line[T any] struct {
	samples      []T
	history, now int
}

func newLine[T any](history int) line[T] {
	room := block
	if history > 0 {
		// Sliding back then costs at most one copy for each sample.
		room += max(history, block)
	}
	return line[T]{samples: make([]T, history+room), history: history, now: history}
}

// tap returns count samples of the signal, delayed.
func (l *line[T]) tap(delay, count int) []T { return l.samples[l.now-delay:][:count] }

// advance makes count samples history, and leaves room for another block. It
// swaps, so that values which own memory are never shared.
func (l *line[T]) advance(count int) {
	l.now += count
	if l.now+block <= len(l.samples) {
		return
	}
	old, recent := l.samples[:l.history], l.samples[l.now-l.history:][:l.history]
	for i := range old {
		old[i], recent[i] = recent[i], old[i]
	}
	l.now = l.history
}

func (l *line[T]) reset() {
	clear(l.samples)
	l.now = l.history
}
