package sim

import (
	"math/big"
	"math/bits"

	"github.com/frmgen/frmgen/filter"
	"github.com/frmgen/frmgen/internal/flow"
)

// wideStep computes a step whose sum may pass 64 bits.
type wideStep struct {
	terms []wideTerm
	// double is set if the taps and weights fit 64 bits and the sum 128.
	double bool
	format *filter.Format
	drop   uint
	gain   uint
	// half and mask belong to the dropped bits; low, high and span to the format.
	half, mask, low, high, span *big.Int
	sum, scratch                big.Int
	doubles                     [block]double
}

type wideTerm struct {
	weight *big.Int
	source *node
	delay  int
}

// double is a 128-bit two's complement integer.
type double struct{ high, low uint64 }

func newWideStep(s flow.Step, nodes []node, sumPeak *big.Int) *wideStep {
	w := &wideStep{format: s.Node.Format, double: sumPeak.BitLen() < 128}
	for _, t := range s.Terms {
		source := &nodes[t.Tap.Step]
		w.terms = append(w.terms, wideTerm{t.Weight(), source, t.Tap.Delay})
		if t.Fold != 0 {
			w.terms = append(w.terms, wideTerm{new(big.Int).Mul(t.Weight(), big.NewInt(int64(t.Fold))), source, t.Mirror.Delay})
		}
		w.double = w.double && !source.isWide() && t.Weight().BitLen() < 64
	}
	if w.format != nil {
		w.drop, w.gain = uint(max(s.Drop(), 0)), uint(max(-s.Drop(), 0))
		w.half, w.mask = flow.Power(max(s.Drop()-1, 0)), lessOne(flow.Power(max(s.Drop(), 0)))
		top := flow.Power(w.format.Bits - 1)
		w.low, w.high, w.span = new(big.Int).Neg(top), lessOne(top), lessOne(flow.Power(w.format.Bits))
	}
	return w
}

func lessOne(v *big.Int) *big.Int { return new(big.Int).Sub(v, one) }

var one = big.NewInt(1)

// run computes count samples of n, and returns how many did not fit its format.
func (w *wideStep) run(n *node, count int) (overflows int) {
	if w.double {
		w.sumDoubles(w.doubles[:count])
	}
	for i := range count {
		if w.double {
			w.sum.Lsh(w.sum.SetInt64(int64(w.doubles[i].high)), 64)
			w.sum.Add(&w.sum, w.scratch.SetUint64(w.doubles[i].low))
		} else {
			w.sumUnbounded(i, count)
		}
		if w.format != nil {
			w.round()
			overflows += w.limit()
		}
		if n.isWide() {
			n.wide.tap(0, count)[i].Set(&w.sum)
		} else {
			n.line.tap(0, count)[i] = w.sum.Int64()
		}
	}
	return overflows
}

func (w *wideStep) sumDoubles(y []double) {
	clear(y)
	for _, t := range w.terms {
		c := t.weight.Int64()
		for i, x := range t.source.line.tap(t.delay, len(y)) {
			high, low := bits.Mul64(uint64(c), uint64(x))
			high -= uint64(c>>63&x) + uint64(x>>63&c)
			var carry uint64
			y[i].low, carry = bits.Add64(y[i].low, low, 0)
			y[i].high += high + carry
		}
	}
}

func (w *wideStep) sumUnbounded(i, count int) {
	w.sum.SetInt64(0)
	for _, t := range w.terms {
		if t.source.isWide() {
			w.scratch.Mul(&t.source.wide.tap(t.delay, count)[i], t.weight)
		} else {
			w.scratch.Mul(big.NewInt(t.source.line.tap(t.delay, count)[i]), t.weight)
		}
		w.sum.Add(&w.sum, &w.scratch)
	}
}

func (w *wideStep) round() {
	v := &w.sum
	if w.drop == 0 {
		v.Lsh(v, w.gain)
		return
	}
	switch w.format.Rounding {
	case filter.HalfEven:
		if v.Bit(int(w.drop)) == 0 {
			v.Sub(v, one)
		}
		v.Add(v, w.half)
	case filter.HalfUp:
		v.Add(v, w.half)
	case filter.TowardZero:
		if v.Sign() < 0 {
			v.Add(v, w.mask)
		}
	case filter.Floor:
	}
	v.Rsh(v, w.drop)
}

func (w *wideStep) limit() (overflows int) {
	v := &w.sum
	switch {
	case v.Cmp(w.low) >= 0 && v.Cmp(w.high) <= 0:
		return 0
	case w.format.Overflow != filter.Saturate:
		v.Add(v.And(v.Sub(v, w.low), w.span), w.low)
	case v.Sign() < 0:
		v.Set(w.low)
	default:
		v.Set(w.high)
	}
	return 1
}
