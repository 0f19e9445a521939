package testdesign

import (
	"math/big"

	"github.com/frmgen/frmgen/filter"
)

// Reference returns the output of a fixed-point design for interleaved
// channels. It follows the definitions in unbounded integers, slowly, and
// shares no code with the simulator.
func Reference(d *filter.Design, in []int64) []int64 {
	channels := max(d.Target.Channels, 1)
	signals, fracs := make([][]big.Int, len(d.Nodes)), make([]int, len(d.Nodes))
	for i, inputs := range d.Inputs() {
		n, y := d.Nodes[i], make([]big.Int, len(in))
		for k, j := range inputs {
			if k == 0 || fracs[j] > fracs[i] {
				fracs[i] = fracs[j]
			}
		}
		switch n.Op {
		case filter.Input:
			for t, v := range in {
				y[t].SetInt64(v)
			}
			fracs[i] = n.Format.Frac
		case filter.Delay:
			accumulate(y, signals[inputs[0]], big.NewInt(1), n.Samples*channels)
		case filter.FIR:
			for k, c := range n.Coefficients {
				accumulate(y, signals[inputs[0]], big.NewInt(c), k*n.Stride*channels)
			}
			fracs[i] += n.CoefficientFrac
		case filter.Add, filter.Sub:
			for k, j := range inputs {
				scale := power(fracs[i] - fracs[j])
				if k > 0 && n.Op == filter.Sub {
					scale.Neg(scale)
				}
				accumulate(y, signals[j], scale, 0)
			}
		}
		if n.Format != nil {
			for t := range y {
				round(&y[t], fracs[i]-n.Format.Frac, n.Format.Rounding)
				limit(&y[t], *n.Format)
			}
			fracs[i] = n.Format.Frac
		}
		signals[i] = y
	}
	out := make([]int64, len(in))
	for t := range out {
		out[t] = signals[len(signals)-1][t].Int64()
	}
	return out
}

func power(exponent int) *big.Int { return new(big.Int).Lsh(big.NewInt(1), uint(exponent)) }

func accumulate(y, x []big.Int, scale *big.Int, delay int) {
	var product big.Int
	for t := delay; t < len(y) && scale.Sign() != 0; t++ {
		y[t].Add(&y[t], product.Mul(&x[t-delay], scale))
	}
}

func round(v *big.Int, drop int, rounding filter.Rounding) {
	if drop <= 0 {
		v.Mul(v, power(-drop))
		return
	}
	var rest big.Int
	v.DivMod(v, power(drop), &rest)
	side, up := rest.Cmp(power(drop-1)), false
	switch rounding {
	case filter.HalfEven:
		up = side > 0 || side == 0 && v.Bit(0) == 1
	case filter.HalfUp:
		up = side >= 0
	case filter.TowardZero:
		up = v.Sign() < 0 && rest.Sign() != 0
	case filter.Floor:
	}
	if up {
		v.Add(v, big.NewInt(1))
	}
}

func limit(v *big.Int, f filter.Format) {
	top := power(f.Bits - 1)
	v.Add(v, top)
	switch span := power(f.Bits); {
	case f.Overflow != filter.Saturate:
		v.Mod(v, span)
	case v.Sign() < 0:
		v.SetInt64(0)
	case v.Cmp(span) >= 0:
		v.Sub(span, big.NewInt(1))
	}
	v.Sub(v, top)
}
