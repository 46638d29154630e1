package io.posteriorblocks.internal.input.netcdf;

import io.jhdf.FractalHeap;
import io.jhdf.GroupSymbolTableNode;
import io.jhdf.LocalHeap;
import io.jhdf.SymbolTableEntry;
import io.jhdf.Utils;
import io.jhdf.btree.BTreeV1;
import io.jhdf.btree.BTreeV2;
import io.jhdf.btree.record.LinkNameForIndexedGroupRecord;
import io.jhdf.object.message.LinkInfoMessage;
import io.jhdf.object.message.SymbolTableMessage;
import io.posteriorblocks.internal.storage.Damage;
import io.posteriorblocks.internal.wording.Words;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.Map;

/**
 * The names and addresses of a group's members. NetCDF writes names in UTF-8 and flags them as ASCII. jHDF believes the
 * flag, so that α and β get the same name, and therefore the names are decoded here from their bytes.
 */
final class Hdf5Links {
    private static final int SOFT_LINK_IN_TABLE = 2;

    private final Hdf5Object group;
    private final Hdf5File hdf;
    private final Map<String, Long> addresses = new HashMap<>();

    private Hdf5Links(Hdf5Object group) {
        this.group = group;
        this.hdf = group.hdf();
    }

    static Map<String, Long> of(Hdf5Object group) {
        Hdf5Links links = new Hdf5Links(group);
        group.message(SymbolTableMessage.class).ifPresent(links::readTable);
        group.message(LinkInfoMessage.class).ifPresent(info -> {
            if (info.getBTreeNameIndexAddress() == Hdf5File.UNDEFINED) {
                group.header().links.forEach(links::readLink);
            } else {
                links.readHeap(info);
            }
        });
        return links.addresses;
    }

    /** The oldest kind of group has a table of symbols, whose names are in a heap. */
    private void readTable(SymbolTableMessage table) {
        ByteBuffer names = new LocalHeap(hdf, table.getLocalHeapAddress()).getDataBuffer();
        for (long node : BTreeV1.createGroupBTree(hdf, table.getBTreeAddress()).getChildAddresses()) {
            for (SymbolTableEntry entry : new GroupSymbolTableNode(hdf, node).getSymbolTableEntries()) {
                Damage.unless(entry.getLinkNameOffset() < names.limit(), "a name lies outside its heap");
                String name = Hdf5Values.text(names.position(entry.getLinkNameOffset()));
                add(name, entry.getCacheType() != SOFT_LINK_IN_TABLE, entry.getObjectHeaderAddress());
            }
        }
    }

    /** A large group keeps its link messages in a heap. */
    private void readHeap(LinkInfoMessage info) {
        FractalHeap heap = new FractalHeap(hdf, info.getFractalHeapAddress());
        new BTreeV2<LinkNameForIndexedGroupRecord>(hdf, info.getBTreeNameIndexAddress())
                .getRecords()
                .forEach(entry -> readLink(heap.getId(entry.getId())));
    }

    private void readLink(ByteBuffer message) {
        message.rewind();
        Damage.unless(message.get() == 1, "a link has an unknown version");
        int flags = message.get();
        boolean hard = (flags & 8) == 0 || message.get() == 0;
        // The creation order and the character set may come before the name.
        Utils.createSubBuffer(message, ((flags & 4) != 0 ? 8 : 0) + ((flags & 16) != 0 ? 1 : 0));
        int length = Utils.readBytesAsUnsignedInt(message, 1 << (flags & 3));
        add(Hdf5Values.text(Utils.createSubBuffer(message, length)), hard, hard ? hdf.address(message) : 0);
    }

    private void add(String name, boolean hard, long address) {
        if (hard) {
            Damage.unless(addresses.put(name, address) == null, "two members of a group have the same name");
        } else if (!group.name().equals("/") || name.equals("posterior")) {
            throw hdf.unsupported(Words.quote(name) + " is a soft or external link");
        }
    }
}
