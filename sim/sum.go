package sim

import "github.com/frmgen/frmgen/internal/flow"

type number interface{ int64 | float64 }

// product is a weight times one tap, or times the sum or difference of two.
type product[T number] struct {
	weight        T
	line          *line[T]
	delay, mirror int
}

func (p *product[T]) taps(count int) (a, b []T) {
	return p.line.tap(p.delay, count), p.line.tap(p.mirror, count)
}

// sum is a step's terms, sorted by the loop that runs them.
type sum[T number] struct {
	even, odd, single []product[T]
}

func (s *sum[T]) add(t flow.Term, weight T, source *line[T]) {
	p := product[T]{weight: weight, line: source, delay: t.Tap.Delay, mirror: t.Mirror.Delay}
	switch t.Fold {
	case 1:
		s.even = append(s.even, p)
	case -1:
		s.odd = append(s.odd, p)
	default:
		s.single = append(s.single, p)
	}
}

// into sets y to the sum. The loops take several products a pass, to spare
// loads and stores of y. Converting each product forbids a fused multiply-add,
// so that floating-point results are the same on every processor.
func (s *sum[T]) into(y []T) {
	clear(y)
	even := s.even
	for ; len(even) >= 3; even = even[3:] {
		addThreePairs(y, &even[0], &even[1], &even[2])
	}
	for k := range even {
		addPair(y, &even[k])
	}
	for k := range s.odd {
		addDifference(y, &s.odd[k])
	}
	single := s.single
	for ; len(single) >= 2; single = single[2:] {
		addTwoTaps(y, &single[0], &single[1])
	}
	if len(single) == 1 {
		addTap(y, &single[0])
	}
}

func addThreePairs[T number](y []T, p, q, r *product[T]) {
	n := len(y)
	pa, pb := p.taps(n)
	qa, qb := q.taps(n)
	ra, rb := r.taps(n)
	pw, qw, rw := p.weight, q.weight, r.weight
	for i := range y {
		y[i] += T(pw*(pa[i]+pb[i])) + T(qw*(qa[i]+qb[i])) + T(rw*(ra[i]+rb[i])) //nolint:unconvert // It forbids fusing.
	}
}

func addPair[T number](y []T, p *product[T]) {
	a, b := p.taps(len(y))
	w := p.weight
	for i := range y {
		y[i] += T(w * (a[i] + b[i])) //nolint:unconvert // It forbids fusing.
	}
}

func addDifference[T number](y []T, p *product[T]) {
	a, b := p.taps(len(y))
	w := p.weight
	for i := range y {
		y[i] += T(w * (a[i] - b[i])) //nolint:unconvert // It forbids fusing.
	}
}

func addTwoTaps[T number](y []T, p, q *product[T]) {
	a, b := p.line.tap(p.delay, len(y)), q.line.tap(q.delay, len(y))
	pw, qw := p.weight, q.weight
	for i := range y {
		y[i] += T(pw*a[i]) + T(qw*b[i]) //nolint:unconvert // It forbids fusing.
	}
}

func addTap[T number](y []T, p *product[T]) {
	a, w := p.line.tap(p.delay, len(y)), p.weight
	for i := range y {
		y[i] += T(w * a[i]) //nolint:unconvert // It forbids fusing.
	}
}
