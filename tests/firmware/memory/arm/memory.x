/* The micro:bit's 16 KiB of RAM, with flash enough for every solver at once. The MPS2's Cortex-M4
   has more of both, at the same addresses. */
MEMORY {
  FLASH : ORIGIN = 0x00000000, LENGTH = 1M
  RAM : ORIGIN = 0x20000000, LENGTH = 16K
}
