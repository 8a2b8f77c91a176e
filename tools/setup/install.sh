#!/bin/sh
# Usage: install.sh install BUILD | uninstall
# The work of `make install` and `make uninstall`, which set the variables VMOM_*.
set -euf
umask 022

case $VMOM_PREFIX in
'') prefix= ;;
/*) prefix=${VMOM_PREFIX%/} ;;
'~'/*) prefix=$HOME${VMOM_PREFIX#'~'} ;;
*) prefix=$PWD/$VMOM_PREFIX ;;
esac
root=$VMOM_DESTDIR$prefix

remove() {
    for file in bin/vmom lib/libvmom.a lib/libvmom.so lib/libvmom.so.1 lib/pkgconfig/vmom.pc \
        share/man/man1/vmom.1; do
        rm -f "$root/$file"
    done
    for folder in include/vmom share/vmom/python share/vmom/configs share/vmom/jobs share/doc/vmom; do
        rm -rf "${root:?}/$folder"
    done
    rmdir "$root/share/vmom" 2>/dev/null || true
}

# copy FROM TO NAME...
copy() {
    from=$1 to=$root/$2
    shift 2
    mkdir -p "$to"
    $VMOM_PACK -C "$from" -f - "$@" | tar -x --no-same-owner -C "$to" -f -
    chmod -R u+w,go-w,a+rX "$to"
}

describe_library() {
    cat <<END
prefix=$(printf '%s\n' "$prefix" | sed 's/[ #\\"'\'']/\\&/g')
libdir=\${prefix}/lib
includedir=\${prefix}/include

Name: vmom
Description: Full-wave electromagnetic solver by the volumetric method of moments
Version: $VMOM_RELEASE
Cflags: -I\${includedir} $VMOM_MPI_CFLAGS
Libs: -L\${libdir} -Wl,-rpath,\${libdir} -lvmom $VMOM_MPI_LIBS
Libs.private: $VMOM_STATIC_LIBS
END
}

# An earlier version goes first, or Python would still find the modules that this one lacks.
remove
[ "$1" = install ] || exit 0

mkdir -p "$root/bin" "$root/lib/pkgconfig" "$root/share/man/man1"
install -m 755 "$2/vmom" "$root/bin"
install -m 755 "$2/libvmom.so.1" "$root/lib"
install -m 644 "$2/libvmom.a" "$root/lib"
ln -s libvmom.so.1 "$root/lib/libvmom.so"
describe_library >"$root/lib/pkgconfig/vmom.pc"
sed "s/@RELEASE@/$VMOM_RELEASE/" docs/vmom.1 >"$root/share/man/man1/vmom.1"
copy include/vmom include/vmom .
copy tools/python share/vmom/python vmom examples pyproject.toml
copy configs share/vmom/configs .
copy jobs share/vmom/jobs .
copy . share/doc/vmom --exclude=vmom.1 README.md docs
echo "Installed vmom $VMOM_RELEASE in ${root:-/}"
