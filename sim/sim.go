// Package sim runs a design on a stream of samples, bit-true or in floating
// point, and measures it. The zeros between taps cost no work, and the memory
// does not grow with the stream.
//
// The samples of several channels are interleaved. The output never depends on
// how the input is cut into calls, even inside a frame.
package sim

import (
	"math/big"

	"github.com/frmgen/frmgen/filter"
	"github.com/frmgen/frmgen/internal/flow"
)

// Simulator is the bit-true model of a fixed-point design. It is exact for
// sums of any width, and is for one goroutine at a time.
type Simulator struct {
	nodes     []node
	low, high int64
	overflows Overflows
}

// Overflows counts the values that did not fit their formats.
type Overflows struct {
	// Input counts the samples that were clamped to the input's range.
	Input int64
	// Inner stays zero in a design as frmgen quantized it.
	Inner int64
	// Output counts the samples that saturated or wrapped.
	Output int64
}

// node is one signal and the way to compute it.
type node struct {
	// The signal is kept in line, or in wide if it may pass 64 bits.
	line line[int64]
	wide line[big.Int]
	// It comes from sum and rounder, or from slow if the sum may pass 64 bits.
	sum     sum[int64]
	rounder *rounder
	slow    *wideStep
}

func (n *node) isWide() bool { return n.wide.samples != nil }

// New returns a simulator with zero history.
func New(d *filter.Design) (*Simulator, error) {
	if err := flow.CheckFixed(d); err != nil {
		return nil, err
	}
	steps := flow.Fixed(d)
	peaks := flow.Peaks(steps)
	top := int64(1) << (d.Nodes[0].Format.Bits - 1)
	s := &Simulator{nodes: make([]node, len(steps)), low: -top, high: top - 1}
	for i, step := range steps {
		n := &s.nodes[i]
		if f := step.Node.Format; peaks[i].BitLen() < 64 || f != nil && f.Bits <= 64 {
			n.line = newLine[int64](step.History)
		} else {
			n.wide = newLine[big.Int](step.History)
		}
		if i == 0 {
			continue
		}
		if sumPeak := step.SumPeak(peaks); step.WorkBits(sumPeak) > 64 {
			n.slow = newWideStep(step, s.nodes, sumPeak)
			continue
		}
		for _, t := range step.Terms {
			n.sum.add(t, t.Coefficient<<t.Shift, &s.nodes[t.Tap.Step].line)
		}
		if step.Node.Format != nil {
			n.rounder = newRounder(step.Node.Format, step.Drop())
		}
	}
	return s, nil
}

// Process filters in into out, which must be at least as long and may be the
// same slice. Samples are the integers of the input's and the output's formats.
func (s *Simulator) Process(in, out []int64) {
	out = out[:len(in):len(out)]
	for len(in) > 0 {
		count := min(len(in), block)
		s.load(in[:count])
		for i := 1; i < len(s.nodes)-1; i++ {
			s.overflows.Inner += int64(s.nodes[i].run(count))
		}
		last := &s.nodes[len(s.nodes)-1]
		s.overflows.Output += int64(last.run(count))
		copy(out, last.line.tap(0, count))
		s.advance(count)
		in, out = in[count:], out[count:]
	}
}

// Overflows returns the counts since the last reset.
func (s *Simulator) Overflows() Overflows { return s.overflows }

// Reset returns the history and the overflow counts to zero.
func (s *Simulator) Reset() {
	for i := range s.nodes {
		s.nodes[i].line.reset()
		s.nodes[i].wide.reset()
	}
	s.overflows = Overflows{}
}

func (s *Simulator) load(in []int64) {
	x := s.nodes[0].line.tap(0, len(in))
	for i, v := range in {
		if x[i] = v; v < s.low || v > s.high {
			x[i] = min(max(v, s.low), s.high)
			s.overflows.Input++
		}
	}
}

func (s *Simulator) advance(count int) {
	for i := range s.nodes {
		if n := &s.nodes[i]; n.isWide() {
			n.wide.advance(count)
		} else {
			n.line.advance(count)
		}
	}
}

func (n *node) run(count int) (overflows int) {
	if n.slow != nil {
		return n.slow.run(n, count)
	}
	y := n.line.tap(0, count)
	n.sum.into(y)
	if n.rounder == nil {
		return 0
	}
	return n.rounder.apply(y)
}
