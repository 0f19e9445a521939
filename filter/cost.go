package filter

import "math"

// Cost is what a design takes to build, for one channel.
type Cost struct {
	// Multipliers counts non-zero coefficients, a mirrored pair once.
	Multipliers int `json:"multipliers"`
	// Adders counts two-input adders and subtracters.
	Adders int `json:"adders"`
	// MemoryWords counts delayed samples. Readers of one signal share a line.
	MemoryWords int `json:"memory_words"`
	// DSPBlocks is what the emitted RTL takes on the chosen device.
	DSPBlocks int `json:"dsp_blocks"`
}

// Count returns the cost of the graph of a valid design. DSPBlocks depends on
// the RTL, and is left zero.
func (d *Design) Count() Cost {
	var cost Cost
	// A plain delay is only a place on the line of the signal behind it.
	source, offset := make([]int, len(d.Nodes)), make([]int, len(d.Nodes))
	line := make([]int, len(d.Nodes))
	for i, in := range d.Inputs() {
		n := d.Nodes[i]
		source[i] = i
		reach := 0
		switch n.Op {
		case Delay:
			reach = n.Samples
			if n.Format == nil && i < len(d.Nodes)-1 {
				source[i], offset[i] = source[in[0]], offset[in[0]]+n.Samples
				continue
			}
		case FIR:
			taps, first := trimZeros(n.Values())
			cost.Multipliers += multipliers(taps)
			cost.Adders += max(nonZero(taps)-1, 0)
			reach = max(first+len(taps)-1, 0) * n.Stride
		case Add, Sub:
			cost.Adders += len(in) - 1
		case Input:
		}
		for _, j := range in {
			line[source[j]] = max(line[source[j]], offset[j]+reach)
		}
	}
	for _, words := range line {
		cost.MemoryWords += words
	}
	return cost
}

func multipliers(taps []float64) int {
	for k, t := range taps {
		if math.Abs(t) != math.Abs(taps[len(taps)-1-k]) {
			return nonZero(taps)
		}
	}
	return nonZero(taps[:(len(taps)+1)/2])
}

func nonZero(taps []float64) int {
	count := 0
	for _, t := range taps {
		if t != 0 {
			count++
		}
	}
	return count
}

// trimZeros returns taps without the zeros at its ends, and where that starts.
func trimZeros(taps []float64) (trimmed []float64, first int) {
	for len(taps) > 0 && taps[len(taps)-1] == 0 {
		taps = taps[:len(taps)-1]
	}
	for first < len(taps) && taps[first] == 0 {
		first++
	}
	return taps[first:], first
}
