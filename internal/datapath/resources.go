package datapath

import (
	"math"
	"math/big"

	"github.com/frmgen/frmgen/internal/device"
	"github.com/frmgen/frmgen/internal/netlist"
)

// Resources is what a module takes on a device.
type Resources struct {
	// Blocks counts DSP blocks, and Multipliers the hard multipliers in them.
	Blocks, Multipliers int
	// Adders counts those that work on samples, inside DSP blocks or not.
	Adders int
	// RAMBits is the size of the memories, and ShiftBits that of the delay lines
	// outside them.
	RAMBits, ShiftBits int
}

func count(m *netlist.Module, dev device.Device) Resources {
	var r Resources
	blocks := 0.0
	m.Walk(func(e netlist.Expr) {
		op, ok := e.(netlist.Binary)
		if t, _ := e.Shape(); !ok || t != netlist.Signed {
			return
		}
		if op.Op == netlist.Add || op.Op == netlist.Subtract {
			r.Adders++
		}
		if op.Op == netlist.Multiply {
			multipliers, share := productCost(op, dev)
			r.Multipliers, blocks = r.Multipliers+multipliers, blocks+share
		}
	})
	r.Blocks = int(math.Ceil(blocks))
	for _, s := range m.Sections {
		for _, ram := range s.Memories {
			r.RAMBits += ram.Depth * ram.Out.Width.Bits
		}
	}
	return r
}

// productCost follows synthesis, which multiplies only by the odd part of a
// constant, in the fewest bits that hold it.
func productCost(op netlist.Binary, dev device.Device) (multipliers int, blocks float64) {
	_, data := op.A.Shape()
	_, coefficient := op.B.Shape()
	if c := netlist.ConstantValue(op.B); c != nil {
		odd := new(big.Int).Rsh(c, c.TrailingZeroBits())
		if odd.CmpAbs(big.NewInt(1)) == 0 {
			return 0, 0
		}
		coefficient = netlist.SignedBits(odd)
	}
	return dev.Product(data, coefficient)
}
