//! Sobol's sequence, scrambled. `sobol_burley` stops at 2¹⁶ points, and a picture takes millions.

pub(super) const DIMENSIONS: usize = 64;

/// A coordinate of point `index`, as a fraction of 2⁶⁴. Each `seed` scrambles it differently.
#[inline]
pub(super) fn coordinate(index: u32, dimension: usize, seed: u64) -> u64 {
    let parts = TABLES[dimension].iter().zip(index.to_le_bytes());
    let mut digits = u64::from(parts.fold(0, |sum, (table, byte)| sum ^ table[usize::from(byte)]));
    // Owen's scrambling, after Laine and Karras: each digit flips by a hash of those before it.
    digits ^= digits.wrapping_mul(0xbf58_476d_1ce4_e5ba);
    digits = digits.wrapping_add(seed).wrapping_mul((seed >> 32) | 1);
    digits ^= digits.wrapping_mul(0x94d0_49bb_1331_11ee);
    digits.reverse_bits()
}

/// For each dimension, what each byte of the index adds. The first binary digit is the lowest bit.
static TABLES: [[[u32; 256]; 4]; DIMENSIONS] = {
    let mut tables = [[[0; 256]; 4]; DIMENSIONS];
    let mut dimension = 0;
    while dimension < DIMENSIONS {
        let (columns, mut entry) = (columns(dimension), 0);
        while entry < 4 * 256 {
            let (place, byte) = (entry / 256, entry % 256);
            let table = &mut tables[dimension][place];
            if byte > 0 {
                let lowest = byte.trailing_zeros() as usize;
                table[byte] = table[byte & (byte - 1)] ^ columns[8 * place + lowest];
            }
            entry += 1;
        }
        dimension += 1;
    }
    tables
};

/// The digits that each bit of the index flips.
const fn columns(dimension: usize) -> [u32; 32] {
    let (mut numbers, mut columns, mut bit) = ([1; 32], [0; 32], 0);
    while bit < 32 {
        if dimension > 0 {
            let (polynomial, first) = GENERATORS[dimension - 1];
            let (degree, mut back) = (first.len(), 1);
            numbers[bit] = if bit < degree { first[bit] } else { numbers[bit - degree] };
            while bit >= degree && back <= degree {
                numbers[bit] ^=
                    ((polynomial >> (degree - back)) & 1) * (numbers[bit - back] << back);
                back += 1;
            }
        }
        columns[bit] = numbers[bit].reverse_bits() >> (31 - bit);
        bit += 1;
    }
    columns
}

/// Primitive polynomials and first direction numbers, from Joe and Kuo's `new-joe-kuo-6.21201`.
#[rustfmt::skip]
const GENERATORS: [(u32, &[u32]); DIMENSIONS - 1] = [
    (3, &[1]), (7, &[1, 3]), (11, &[1, 3, 1]), (13, &[1, 1, 1]), (19, &[1, 1, 3, 3]),
    (25, &[1, 3, 5, 13]), (37, &[1, 1, 5, 5, 17]), (41, &[1, 1, 5, 5, 5]), (47, &[1, 1, 7, 11, 19]),
    (55, &[1, 1, 5, 1, 1]), (59, &[1, 1, 1, 3, 11]), (61, &[1, 3, 5, 5, 31]),
    (67, &[1, 3, 3, 9, 7, 49]), (91, &[1, 1, 1, 15, 21, 21]), (97, &[1, 3, 1, 13, 27, 49]),
    (103, &[1, 1, 1, 15, 7, 5]), (109, &[1, 3, 1, 15, 13, 25]), (115, &[1, 1, 5, 5, 19, 61]),
    (131, &[1, 3, 7, 11, 23, 15, 103]), (137, &[1, 3, 7, 13, 13, 15, 69]),
    (143, &[1, 1, 3, 13, 7, 35, 63]), (145, &[1, 3, 5, 9, 1, 25, 53]),
    (157, &[1, 3, 1, 13, 9, 35, 107]), (167, &[1, 3, 1, 5, 27, 61, 31]),
    (171, &[1, 1, 5, 11, 19, 41, 61]), (185, &[1, 3, 5, 3, 3, 13, 69]),
    (191, &[1, 1, 7, 13, 1, 19, 1]), (193, &[1, 3, 7, 5, 13, 19, 59]),
    (203, &[1, 1, 3, 9, 25, 29, 41]), (211, &[1, 3, 5, 13, 23, 1, 55]),
    (213, &[1, 3, 7, 3, 13, 59, 17]), (229, &[1, 3, 1, 3, 5, 53, 69]),
    (239, &[1, 1, 5, 5, 23, 33, 13]), (241, &[1, 1, 7, 7, 1, 61, 123]),
    (247, &[1, 1, 7, 9, 13, 61, 49]), (253, &[1, 3, 3, 5, 3, 55, 33]),
    (285, &[1, 3, 1, 15, 31, 13, 49, 245]), (299, &[1, 3, 5, 15, 31, 59, 63, 97]),
    (301, &[1, 3, 1, 11, 11, 11, 77, 249]), (333, &[1, 3, 1, 11, 27, 43, 71, 9]),
    (351, &[1, 1, 7, 15, 21, 11, 81, 45]), (355, &[1, 3, 7, 3, 25, 31, 65, 79]),
    (357, &[1, 3, 1, 1, 19, 11, 3, 205]), (361, &[1, 1, 5, 9, 19, 21, 29, 157]),
    (369, &[1, 3, 7, 11, 1, 33, 89, 185]), (391, &[1, 3, 3, 3, 15, 9, 79, 71]),
    (397, &[1, 3, 7, 11, 15, 39, 119, 27]), (425, &[1, 1, 3, 1, 11, 31, 97, 225]),
    (451, &[1, 1, 1, 3, 23, 43, 57, 177]), (463, &[1, 3, 7, 7, 17, 17, 37, 71]),
    (487, &[1, 3, 1, 5, 27, 63, 123, 213]), (501, &[1, 1, 3, 5, 11, 43, 53, 133]),
    (529, &[1, 3, 5, 5, 29, 17, 47, 173, 479]), (539, &[1, 3, 3, 11, 3, 1, 109, 9, 69]),
    (545, &[1, 1, 1, 5, 17, 39, 23, 5, 343]), (557, &[1, 3, 1, 5, 25, 15, 31, 103, 499]),
    (563, &[1, 1, 1, 11, 11, 17, 63, 105, 183]), (601, &[1, 1, 5, 11, 9, 29, 97, 231, 363]),
    (607, &[1, 1, 5, 15, 19, 45, 41, 7, 383]), (617, &[1, 3, 7, 7, 31, 19, 83, 137, 221]),
    (623, &[1, 1, 1, 3, 23, 15, 111, 223, 83]), (631, &[1, 1, 5, 13, 31, 15, 55, 25, 161]),
    (637, &[1, 1, 3, 13, 25, 47, 39, 87, 257]),
];

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use super::*;

    #[test]
    fn a_block_of_points_has_one_in_each_stratum() {
        for start in [0, 0xabcd_1000_u32] {
            let digits = |index: u32, dimension, count: u32| {
                coordinate(start + index, dimension, 0x1234_5678_9abc_def0) >> (64 - count)
            };
            for dimension in 0..DIMENSIONS {
                let strata: HashSet<_> = (0..4096).map(|i| digits(i, dimension, 12)).collect();
                assert_eq!(strata.len(), 4096);
            }
            for across in 1..12 {
                let cell = |index| (digits(index, 0, across), digits(index, 1, 12 - across));
                assert_eq!((0..4096).map(cell).collect::<HashSet<_>>().len(), 4096);
            }
        }
    }
}
