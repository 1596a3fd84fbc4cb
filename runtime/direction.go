package runtime

import "math"

// knownAngles has the cosine and the angle for each sine k/32, rounded to nearest.
var knownAngles = [32]struct{ cos, angle float64 }{
	{1.0, 0.0}, {0.9995115994824673, 0.031255088499495154},
	{0.998044963916957, 0.06254076179649139}, {0.9955957701296244, 0.09388787510751648},
	{0.9921567416492215, 0.1253278311680654}, {0.9877175393299442, 0.1568928710204612},
	{0.982264602843857, 0.1886163861754041}, {0.9757809372497497, 0.22053326092083333},
	{0.9682458365518543, 0.25268025514207865}, {0.9596345332990055, 0.2850964402527462},
	{0.9499177595981665, 0.31782370392788073}, {0.939061200082295, 0.3509073435910811},
	{0.9270248108869579, 0.3843967744956391}, {0.9137619698258403, 0.4183463864434681},
	{0.899218410621135, 0.4528165947449256}, {0.8833308765689106, 0.48787514754029293},
	{0.8660254037844386, 0.5235987755982989}, {0.8472151069828724, 0.560075306226582},
	{0.8267972847076845, 0.5974064166453502}, {0.8046495743489833, 0.6357112854013022},
	{0.7806247497997998, 0.6751315329370317}, {0.7545435292281023, 0.7158380602251112},
	{0.7261843774138906, 0.758040765426236}, {0.6952686081652184, 0.8020027778036185},
}

// octants turn an angle of the first eighth of the circle into each of the others.
var octants = [8]struct{ base, sign float64 }{
	{0, 1}, {math.Pi / 2, -1}, {math.Pi, -1}, {math.Pi / 2, 1}, {0, -1}, {-math.Pi / 2, 1}, {-math.Pi, 1}, {-math.Pi / 2, -1},
}

// direction returns the angle, from -π to π, of a point of the unit circle. If each coordinate is off by at
// most e < 2^-30, the angle is off by at most 1.42e + 2^-49, give or take a turn.
//
// The point is turned back by a known angle, which moves its error by no more than √2 e along either axis. Its
// sine z is then below 0.023, so that arcsin has a slope under 1.0003, and its series a remainder under 2^-53.
func direction(cos, sin float64) float64 {
	const signBit = 1 << 63
	c, s := math.Float64bits(cos), math.Float64bits(sin)
	x, y := c&^signBit, s&^signBit
	octant := &octants[(x-y)>>63|c>>63<<1|s>>63<<2]
	large, small := math.Float64frombits(max(x, y)), math.Float64frombits(min(x, y))
	k := int(small*32+0.5) & 31
	z := small*knownAngles[k].cos - large*(float64(k)/32)
	square := z * z
	return octant.base + octant.sign*(knownAngles[k].angle+(z+z*square*(1.0/6+square*(3.0/40+square*(15.0/336)))))
}

// withinLimits adds whole turns to an angle that is known to have a value from lo to hi.
func withinLimits(angle, lo, hi float64) float64 {
	if lo <= angle && angle <= hi {
		return angle
	}
	return max(lo, min(hi, angle+2*math.Pi*math.Round((lo/2+hi/2-angle)/(2*math.Pi))))
}
