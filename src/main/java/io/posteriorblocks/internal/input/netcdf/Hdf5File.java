package io.posteriorblocks.internal.input.netcdf;

import io.jhdf.Superblock;
import io.jhdf.SymbolTableEntry;
import io.jhdf.Utils;
import io.jhdf.checksum.ChecksumUtils;
import io.jhdf.storage.HdfBackingStorage;
import io.posteriorblocks.InvalidInputException;
import io.posteriorblocks.internal.storage.Damage;
import io.posteriorblocks.internal.storage.StoredFile;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import org.apache.commons.io.function.Uncheck;
import org.apache.hadoop.fs.FSDataInputStream;

/**
 * An open HDF5 file, as the storage that jHDF's parsers read from. No read is larger than the file, whatever a header
 * declares. Structures are named as in the HDF5 File Format Specification, version 3.0.
 */
final class Hdf5File implements HdfBackingStorage, AutoCloseable {
    /** The address of something that was never written. */
    static final long UNDEFINED = -1;

    private static final int SUPERBLOCK_BYTES = 128;

    private final StoredFile file;
    private final FSDataInputStream in;
    private final Superblock superblock;

    Hdf5File(StoredFile file) throws IOException {
        this.file = file;
        try (FSDataInputStream head = file.open()) {
            this.superblock = Superblock.readSuperblock(
                    ByteBuffer.wrap(head.readNBytes(SUPERBLOCK_BYTES)).order(ByteOrder.LITTLE_ENDIAN));
        }
        if (superblock.getEndOfFileAddress() > file.length()) {
            throw new EOFException("it should have " + superblock.getEndOfFileAddress() + " bytes");
        }
        this.in = file.open();
    }

    StoredFile file() {
        return file;
    }

    Hdf5Object root() {
        long address = superblock instanceof Superblock.SuperblockV0V1 old
                ? new SymbolTableEntry(this, old.getRootGroupSymbolTableAddress()).getObjectHeaderAddress()
                : ((Superblock.SuperblockV2V3) superblock).getRootGroupObjectHeaderAddress();
        return new Hdf5Object(this, address, "/");
    }

    /** The next address in a buffer, or {@link #UNDEFINED}. */
    long address(ByteBuffer from) {
        return Utils.readBytesAsUnsignedLong(from, getSizeOfOffsets());
    }

    /** A block of metadata, checked against the checksum that follows it. */
    ByteBuffer checked(long address, long length) {
        ByteBuffer block = map(address, length + Integer.BYTES);
        ChecksumUtils.validateChecksum(block);
        return block.rewind();
    }

    /** The refusal of a valid file that uses something which this reader lacks. */
    InvalidInputException unsupported(String what) {
        return new InvalidInputException(
                file + ": " + what
                        + ", which is not supported. Convert it in Python: xarray.load_dataset(path, group=\"posterior\").drop_encoding().to_netcdf(\"draws.nc\").");
    }

    @Override
    public ByteBuffer readBufferFromAddress(long address, int length) {
        return map(address, length);
    }

    @Override
    public ByteBuffer map(long address, long length) {
        return mapNoOffset(address + superblock.getBaseAddressByte(), length);
    }

    @Override
    public ByteBuffer mapNoOffset(long address, long length) {
        if (address < 0 || length < 0 || length > Math.min(Integer.MAX_VALUE, file.length() - address)) {
            throw new Damage("a part of it lies outside the file");
        }
        byte[] bytes = new byte[(int) length];
        Uncheck.run(() -> in.readFully(address, bytes));
        return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    }

    @Override
    public long getUserBlockSize() {
        return superblock.getBaseAddressByte();
    }

    @Override
    public Superblock getSuperblock() {
        return superblock;
    }

    @Override
    public FileChannel getFileChannel() {
        throw new UnsupportedOperationException("The file need not be local");
    }

    @Override
    public int getSizeOfOffsets() {
        return superblock.getSizeOfOffsets();
    }

    @Override
    public int getSizeOfLengths() {
        return superblock.getSizeOfLengths();
    }

    @Override
    public long size() {
        return file.length();
    }

    @Override
    public boolean inMemory() {
        return false;
    }

    @Override
    public void close() {
        Uncheck.run(in::close);
    }
}
