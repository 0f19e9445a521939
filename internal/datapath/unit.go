package datapath

import (
	"fmt"
	"slices"

	"github.com/frmgen/frmgen/internal/netlist"
)

// controls are a unit's bits for each slot, all valid when the slot's
// addresses are added up.
type controls struct {
	mirrored, subtract, continues, carried netlist.Expr
}

// buildUnits builds the units of the folded form from their schedule.
func (b *builder) buildUnits() {
	if len(b.units) == 0 {
		return
	}
	sumBits := 0
	for _, u := range b.units {
		for _, f := range u.inUse() {
			b.layOut(f)
		}
		sumBits = max(sumBits, u.pairBits()+u.coefficientBits())
		for _, s := range u.slots {
			sumBits = max(sumBits, s.subfilter.bits)
		}
	}
	sum, counts := b.width("accumulator", sumBits), b.sampleCounts()
	var before *netlist.Signal
	for _, u := range b.units {
		b.begin(u.name+": "+u.jobs(), "One product at each clock: read a mirrored pair, add it, multiply "+
			"and accumulate. Each RAM is one circular buffer, whose addresses are a count of samples plus an offset.")
		u.sum.Width = sum
		for _, f := range u.inUse() {
			b.writePort(f, counts)
		}
		b.arithmetic(u, b.readPorts(u, counts), before)
		before = u.sum
	}
}

// inUse returns the unit's buffers that hold anything.
func (u *unit) inUse() []*buffer {
	if len(u.buffers[1].regions) == 0 {
		return u.buffers[:1]
	}
	return u.buffers[:]
}

func (u *unit) pairBits() int {
	return max(u.buffers[0].out.Width.Bits, u.buffers[1].out.Width.Bits) + len(u.inUse()) - 1
}

func (u *unit) coefficientBits() int {
	products := make([]product, len(u.slots))
	for i, s := range u.slots {
		products[i] = s.product
	}
	return coefficientBits(products)
}

func (u *unit) addressBits() int {
	return netlist.AddressBits(max(u.buffers[0].depth, u.buffers[1].depth))
}

func (u *unit) jobs() string {
	first, last := u.slots[0], u.slots[len(u.slots)-1]
	return first.label() + " to " + last.label()
}

func (s *slot) label() string { return fmt.Sprintf("%s tap %d", s.subfilter.name, s.tap) }

// sampleCounts returns, for each frame in the pipeline, the number of samples
// before its own, in as many bits as the addresses of that frame or later need.
func (b *builder) sampleCounts() []*netlist.Signal {
	var bits []int
	need := func(t, n int) {
		for lag := b.lagOf(t); len(bits) <= lag; {
			bits = append(bits, 0)
		}
		bits[b.lagOf(t)] = max(bits[b.lagOf(t)], n)
	}
	for _, u := range b.units {
		for _, s := range u.slots {
			need(s.time+addressed, u.addressBits())
			for _, r := range s.reads {
				need(r.region.fed, netlist.AddressBits(r.region.buffer.depth))
			}
		}
	}
	for lag := len(bits) - 2; lag >= 0; lag-- {
		bits[lag] = max(bits[lag], bits[lag+1])
	}
	b.begin("Sample counts", "countN is the number of samples before that of the frame in bit N of live.")
	counts := make([]*netlist.Signal, len(bits))
	for lag, n := range bits {
		counts[lag] = b.counter(fmt.Sprintf("count%d", lag), n, "")
		if lag == 0 {
			b.control(counts[0], 0, when(b.sampleAt(b.frame-1), netlist.Plus(counts[0], 1)))
		} else {
			b.control(counts[lag], 0, when(b.frameEnd(), netlist.Slice(counts[lag-1], 0, n, netlist.Unsigned)))
		}
	}
	return counts
}

// sampleCount returns the low bits of the count for the time of each row of a table.
func (b *builder) sampleCount(name string, t table, counts []*netlist.Signal, bits int, time func(i int) int) *netlist.Signal {
	return b.wire(name+"_count", unnamed(bits), t.choice(name+"_frame", func(i int) netlist.Expr {
		return netlist.Slice(counts[b.lagOf(time(i))], 0, bits, netlist.Unsigned)
	})...)
}

// writePort writes a word to each region in every frame. A frame without a
// sample writes where the next sample will, which does no harm.
func (b *builder) writePort(f *buffer, counts []*netlist.Signal) {
	fed := func(i int) int { return f.regions[i].fed }
	t := b.newTable(len(f.regions), func(i int) (int, string) { return fed(i), "for " + f.regions[i].subfilter.name })
	name, bits, w := f.name+"_write", netlist.AddressBits(f.depth), f.out.Width
	enable := b.drive(b.flag(name, ""), always(or(b.clearing, t.strobe(name+"_due"))))
	count := b.sampleCount(name, t, counts, bits, fed)
	offset := t.column(name+"_offset", unnamed(bits), func(i int) netlist.Expr { return netlist.Like(f.regions[i].base, count) })
	address := b.drive(b.counter(name+"_address", bits, ""),
		when(b.clearing, netlist.Slice(b.clearCount, 0, bits, netlist.Unsigned)),
		always(netlist.Apply(count, netlist.Add, offset)))
	sources := t.choice(name+"_source", func(i int) netlist.Expr { return netlist.Scale(f.regions[i].source, 0, w) })
	data := b.drive(b.signal(name+"_data", netlist.Register, netlist.Signed, w),
		slices.Insert(sources, 0, when(b.clearing, zero(w)))...)
	f.readAddress = b.counter(f.name+"_address", bits, "")
	b.memory(f.name+"_ram", netlist.Memory{
		Depth: f.depth, Write: enable, WriteAddress: address, Data: data, ReadAddress: f.readAddress, Out: f.out,
	})
}

// readPorts addresses the samples of each slot, and returns its controls.
func (b *builder) readPorts(u *unit, counts []*netlist.Signal) controls {
	time := func(i int) int { return u.slots[i].time + addressed }
	t := b.newTable(len(u.slots), func(i int) (int, string) { return time(i), u.slots[i].label() })
	count := b.sampleCount(u.name, t, counts, u.addressBits(), time)
	for side, f := range u.inUse() {
		w := f.readAddress.Width
		offset := t.column(f.name+"_offset", w, func(i int) netlist.Expr {
			if reads := u.slots[i].reads; side < len(reads) {
				return netlist.Like(reads[side].offset(), f.readAddress)
			}
			return nil
		})
		b.drive(f.readAddress, always(netlist.Apply(netlist.Slice(count, 0, w.Bits, netlist.Unsigned), netlist.Add, offset)))
	}
	// flag gives a bit for the slots to which it matters.
	flag := func(name string, of func(s *slot) (set, matters bool)) netlist.Expr {
		return t.column(u.name+name, unnamed(1), func(i int) netlist.Expr {
			if set, matters := of(u.slots[i]); matters {
				return bit(set)
			}
			return nil
		})
	}
	return controls{
		mirrored:  flag("_mirrored", func(s *slot) (bool, bool) { return len(s.reads) == 2, true }),
		subtract:  flag("_subtract", func(s *slot) (bool, bool) { return s.subtract, len(s.reads) == 2 }),
		continues: flag("_continues", func(s *slot) (bool, bool) { return !s.first && !s.carried, true }),
		carried:   flag("_carried", func(s *slot) (bool, bool) { return s.carried, s.first || s.carried }),
	}
}

// arithmetic builds the pre-adder, the multiplier and the accumulator, with a
// register wherever a DSP block has one. Before is the previous unit's sum.
func (b *builder) arithmetic(u *unit, c controls, before *netlist.Signal) {
	pair := b.preAdder(u, c)
	w := b.width(u.name+"_coefficient", u.coefficientBits())
	rom := b.newTable(len(u.slots), func(i int) (int, string) { return u.slots[i].time + paired, "" })
	coefficient := rom.column(u.name+"_coefficient", w, func(i int) netlist.Expr {
		return b.coefficient(u.slots[i].subfilter, u.slots[i].product, w)
	})
	product := b.register(u.name+"_product", b.width(u.name+"_product", pair.Width.Bits+w.Bits), nil,
		netlist.Apply(pair, netlist.Multiply, coefficient))
	addend := b.wire(u.name+"_addend", u.sum.Width, reachable(
		when(b.later(c.continues, accumulating-addressed), u.sum),
		when(b.later(c.carried, accumulating-addressed), before),
		always(zero(u.sum.Width)))...)
	b.drive(u.sum, always(netlist.Apply(addend, netlist.Add, netlist.Scale(product, 0, u.sum.Width))))
}

func (b *builder) preAdder(u *unit, c controls) *netlist.Signal {
	w := b.width(u.name+"_pair", u.pairBits())
	latch := func(f *buffer, cases ...netlist.Case) netlist.Expr {
		return netlist.Scale(b.drive(b.signal(f.name, netlist.Register, netlist.Signed, f.out.Width), cases...), 0, w)
	}
	newer := latch(u.buffers[0], always(u.buffers[0].out))
	pair := b.signal(u.name+"_pair", netlist.Register, netlist.Signed, w)
	if len(u.inUse()) == 1 {
		return b.drive(pair, always(newer))
	}
	f := u.buffers[1]
	older := latch(f, reachable(when(b.later(c.mirrored, fetched-addressed), f.out), always(zero(f.out.Width)))...)
	return b.drive(pair, reachable(
		when(b.later(c.subtract, latched-addressed), netlist.Apply(newer, netlist.Subtract, older)),
		always(netlist.Apply(newer, netlist.Add, older)))...)
}
