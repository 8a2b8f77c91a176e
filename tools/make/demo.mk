# From a bare checkout to a picture. The demo's folder is its own, so a second run replaces it.

DEMO_DIR ?= $(BUILD)/demo
MPIRUN ?= mpirun

.PHONY: demo

demo:
	@$(INSTALL_PACKAGES) build python
	@+$(SUBMAKE) all
	@MPIRUN='$(MPIRUN)' sh tools/make/demo.sh $(BUILD)/vmom $(DEMO_DIR)
