/* The release, which every stored file names. */
#ifndef VMOM_BASE_VERSION_H
#define VMOM_BASE_VERSION_H

#define VMOM_RELEASE "1.0.0"

#endif
