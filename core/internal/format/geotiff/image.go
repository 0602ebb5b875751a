package geotiff

import (
	"math"
	"slices"

	"github.com/rastercast/rastercast/core/internal/fault"
	"github.com/rastercast/rastercast/core/internal/format/field"
)

const (
	// maxBlock is the most that one strip or tile may decompress to.
	maxBlock = 1 << 30
	// maxSide is more than the 10 m pixels round the equator. It bounds the
	// coordinates that a sparse file of a few bytes can ask for.
	maxSide = 1 << 22
)

// image is the pixels of one directory, in strips or tiles: blocks.
type image struct {
	*directory
	file                    *field.File
	sample                  field.Type
	width, height, bands    int
	blockWidth, blockHeight int
	// interleaved is the number of bands in a block: all, or 1.
	interleaved    int
	across, down   int
	offsets, sizes []float64
	codec          codec
	predictor      int
	// bilevel says that a sample is one bit.
	bilevel bool
	// Pixels are missing where band maskBand of mask, if there is one, is 0.
	mask     *image
	maskBand int

	// held is the decoded block whose number is heldIndex.
	held      []byte
	heldIndex int
}

// ownBand is the maskBand of a mask that has a band for each of the image's.
const ownBand = -1

const convertCure = "convert it with `gdal_translate -ot Float32 -co COMPRESS=DEFLATE in.tif out.tif`"

func newImage(c *container, d *directory) (*image, error) {
	m := &image{directory: d, file: c.File, width: d.integer(tagWidth, 0), height: d.integer(tagHeight, 0), bands: d.integer(tagSamplesPerPixel, 1)}
	if err := c.CheckShape([3]int{m.bands, m.height, m.width}); err != nil {
		return nil, err
	}
	if max(m.width, m.height) > maxSide {
		return nil, c.Fail(fault.ImageTooLarge, "width", m.width, "height", m.height, "limit", maxSide)
	}
	bits, format := d.integer(tagBitsPerSample, 1), d.integer(tagSampleFormat, 1)
	m.sample = field.Type{Kind: "-uifu-"[min(format, 5)], Size: bits / 8, BigEndian: c.word.BigEndian}
	if m.bilevel = bits == 1 && m.bands == 1; m.bilevel {
		m.sample = field.Type{Kind: 'u', Size: 1}
	}
	if bits%8 != 0 && !m.bilevel || !m.sample.Valid() || slices.ContainsFunc(d.numbers[tagBitsPerSample], func(b float64) bool { return b != float64(bits) }) {
		return nil, c.Fault(fault.Unsupported, "has samples of a type that is not read here (%d bits, format %d): "+convertCure, bits, format)
	}
	compression := d.integer(tagCompression, uncompressed)
	var known bool
	if m.codec, known = codecOf(compression); !known {
		return nil, c.Fault(fault.Unsupported, "uses a compression that is not read here (number %d; JPEG, WebP, LERC and LZMA are not): "+convertCure, compression)
	}
	// Only the dictionary coders use a predictor, whatever the tag says.
	if m.predictor = d.integer(tagPredictor, 1); m.codec.ratio <= 64 {
		m.predictor = 1
	}
	if m.predictor > 3 {
		return nil, c.Fault(fault.Unsupported, "uses predictor %d, which is not read here: "+convertCure, m.predictor)
	}
	return m, m.findBlocks()
}

// findBlocks checks that the file holds every block, and that each can hold its pixels.
func (m *image) findBlocks() error {
	m.blockWidth, m.blockHeight = m.width, min(m.integer(tagRowsPerStrip, m.height), m.height)
	m.offsets, m.sizes = m.numbers[tagStripOffsets], m.numbers[tagStripSizes]
	if m.numbers[tagTileOffsets] != nil {
		m.blockWidth, m.blockHeight = m.integer(tagTileWidth, 0), m.integer(tagTileHeight, 0)
		m.offsets, m.sizes = m.numbers[tagTileOffsets], m.numbers[tagTileSizes]
	}
	if m.interleaved = m.bands; m.integer(tagPlanar, 1) == 2 {
		m.interleaved = 1
	}
	if m.blockWidth == 0 || m.blockHeight == 0 || m.blockWidth > field.MaxAxis {
		return m.file.Damaged("its strips or tiles have no size")
	}
	m.across, m.down = (m.width-1)/m.blockWidth+1, (m.height-1)/m.blockHeight+1
	blocks := float64(m.across*m.down) * float64(m.bands/m.interleaved)
	if float64(min(len(m.offsets), len(m.sizes))) < blocks {
		return m.file.Damaged("it lists fewer strips or tiles than its size needs")
	}
	for i := range int(blocks) {
		if m.sparse(i) {
			continue
		}
		need := float64(m.rowsIn(i)) * float64(m.rowBytes())
		if !(m.offsets[i] >= 0 && m.offsets[i]+m.sizes[i] <= float64(m.file.Size) && m.sizes[i]*m.codec.ratio >= need) {
			return m.file.Truncated()
		}
		if need > maxBlock && m.codec.ratio > 1 {
			return m.file.Fail(fault.BlocksTooLarge)
		}
	}
	return nil
}

// sparse reports whether a block was left out because it holds no data.
func (m *image) sparse(block int) bool { return m.offsets[block] == 0 && m.sizes[block] == 0 }

func (m *image) rowBytes() int {
	if m.bilevel {
		return (m.blockWidth + 7) / 8
	}
	return m.blockWidth * m.interleaved * m.sample.Size
}

// rowsIn counts the rows of a block that lie inside the image.
func (m *image) rowsIn(block int) int {
	return min(m.blockHeight, m.height-block/m.across%m.down*m.blockHeight)
}

// read fills dst with the stored numbers of some bands in the window's rows and
// columns. Blocks that were left out read as absent.
func (m *image) read(bands []int, w field.Window, absent float64, dst []float64) error {
	top, left, height, width := w.Start[field.Row], w.Start[field.Column], w.Count[field.Row], w.Count[field.Column]
	for row := top; row < top+height; row += m.blockHeight - row%m.blockHeight {
		rows := min(top+height-row, m.blockHeight-row%m.blockHeight)
		for column := left; column < left+width; column += m.blockWidth - column%m.blockWidth {
			columns := min(left+width-column, m.blockWidth-column%m.blockWidth)
			for k, band := range bands {
				block := (band/m.interleaved*m.down+row/m.blockHeight)*m.across + column/m.blockWidth
				data, err := m.rows(block, row%m.blockHeight, rows)
				if err != nil {
					return err
				}
				first := column%m.blockWidth*m.interleaved + band%m.interleaved
				for r := range rows {
					line := dst[(k*height+row-top+r)*width+column-left:][:columns]
					if data == nil {
						field.Fill(line, absent)
					} else {
						m.decodeLine(line, data[r*m.rowBytes():], first)
					}
				}
			}
		}
	}
	return nil
}

// decodeLine fills line from a row of a block, starting at its sample number first.
func (m *image) decodeLine(line []float64, row []byte, first int) {
	if !m.bilevel {
		m.sample.Decode(line, row[first*m.sample.Size:], m.interleaved*m.sample.Size)
		return
	}
	for i := range line {
		line[i] = float64(row[(first+i)/8] >> (7 - (first+i)%8) & 1)
	}
}

// applyMask overwrites with NaN the masked pixels of the bands in values.
func (m *image) applyMask(bands []int, w field.Window, values []float64) error {
	if m.mask == nil {
		return nil
	}
	if m.maskBand != ownBand {
		bands = []int{m.maskBand}
	}
	mask := make([]float64, len(bands)*w.Count[field.Row]*w.Count[field.Column])
	err := m.mask.read(bands, w, 0, mask)
	for i := range values {
		if mask[i%len(mask)] == 0 {
			values[i] = math.NaN()
		}
	}
	return err
}

// rows returns n rows of a block, or nil if it was left out. A compressed block is
// decoded down to the image's last row; of a plain one only those rows are read.
func (m *image) rows(block, first, n int) (data []byte, err error) {
	if m.sparse(block) {
		return nil, nil
	}
	offset, size := int64(m.offsets[block]), m.rowBytes()
	if m.codec.ratio == 1 {
		if key := -1 - block*m.blockHeight - first; m.heldIndex != key || len(m.held) != n*size {
			m.heldIndex = key
			m.held, err = m.file.Bytes(offset+int64(first*size), int64(n*size))
		}
		return m.held, err
	}
	if m.held == nil || m.heldIndex != block {
		if m.held, err = m.decode(block); err != nil {
			return nil, err
		}
		m.heldIndex = block
	}
	return m.held[first*size:], nil
}

func (m *image) decode(block int) ([]byte, error) {
	size := m.rowsIn(block) * m.rowBytes()
	data, err := m.file.Bytes(int64(m.offsets[block]), int64(math.Ceil(m.sizes[block])))
	if err == nil {
		data, err = m.codec.decode(m.file, data, size)
	}
	if err != nil {
		return nil, err
	}
	if len(data) < size {
		return nil, m.file.Damaged("a strip or tile is incomplete or does not decompress")
	}
	var scratch []byte
	if m.predictor == 3 {
		scratch = make([]byte, m.rowBytes())
	}
	for row := range slices.Chunk(data[:size], m.rowBytes()) {
		switch m.predictor {
		case 2:
			undoDifferences(row, m.sample, m.interleaved)
		case 3:
			undoPlanes(row, scratch, m.sample, m.interleaved)
		}
	}
	return data, nil
}
