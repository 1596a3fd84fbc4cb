package runtime

// A cellTable is a certified subdivision of a box in two or three parameters. A point is given by
// coordinates of 52 bits, and its top bits pick a node of a grid.
//
// A node below undecidedCell is the count on its cell. The next len(planes) nodes are cells that a
// plane splits, and the rest stand for blocks of nodes, one for each half in each parameter.
type cellTable struct {
	params, gridBits uint
	blocks           []uint16
	planes           []uint64
}

const undecidedCell = 31

// descend returns the count at a point, or undecidedCell, from its node in the grid. With two
// parameters z is 0.
//
// A plane packs, from its top: the three components of a normal, in 10 signed bits each; the start and
// end of an undecided band along it, in 12 signed bits each; the counts below and above, in 5 bits each.
func (t *cellTable) descend(node uint16, x, y, z uint64) int {
	x, y, z = x<<((12+t.gridBits)&63), y<<((12+t.gridBits)&63), z<<((12+t.gridBits)&63)
	firstBlock := undecidedCell + 1 + len(t.planes)
	for int(node) >= firstBlock {
		node = t.blocks[(int(node)-firstBlock)<<(t.params&3)|int(x>>63|y>>63<<1|z>>63<<2)]
		x, y, z = x<<1, y<<1, z<<1
	}
	if node <= undecidedCell {
		return int(node)
	}
	plane := int64(t.planes[node-undecidedCell-1])
	height := (plane>>54*(int64(x>>52)*2-4095) + plane<<10>>54*(int64(y>>52)*2-4095) + plane<<20>>54*(int64(z>>52)*2-4095)) >> 12
	below, above := (height-plane<<30>>52)>>63, (plane<<42>>52-1-height)>>63
	return int((plane>>5 | ^below) & (plane | ^above) & undecidedCell)
}
