//! CRC-32, as in zlib and PNG.

const fn shift(mut crc: u32, bits: u32) -> u32 {
    let mut done = 0;
    while done < bits {
        crc = (crc >> 1) ^ ((crc & 1) * 0xEDB8_8320);
        done += 1;
    }
    crc
}

/// The checksum that ends an image, of all the bytes before it.
pub fn checksum(bytes: &[u8]) -> u32 {
    !bytes.iter().fold(!0, |crc, &byte| step(crc ^ u32::from(byte)))
}

#[cfg(feature = "alloc")]
fn step(crc: u32) -> u32 {
    static TABLE: [u32; 256] = {
        let (mut table, mut byte) = ([0; _], 0);
        while byte < table.len() {
            table[byte] = shift(byte as u32, 8);
            byte += 1;
        }
        table
    };
    (crc >> 8) ^ TABLE[crc as u8 as usize]
}

/// Firmware would rather have the table's kilobyte.
#[cfg(not(feature = "alloc"))]
fn step(crc: u32) -> u32 {
    shift(crc, 8)
}

#[test]
fn gives_the_catalogued_check_value() {
    assert_eq!(checksum(b"123456789"), 0xCBF4_3926);
}
