package store

const BlockSize = blockSize
