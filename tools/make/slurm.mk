# make test-slurm   runs the scripts of jobs/ on a private one-node SLURM; installs it on Debian

.PHONY: test-slurm

test-slurm:
	@$(INSTALL_PACKAGES) build python test gui slurm
	@+$(SUBMAKE) all gui
	@VMOM_BUILD=$(abspath $(BUILD)) $$(sh tools/setup/find-python.sh pytest numpy h5py yaml) \
	    -m pytest -c tests/pytest.ini tests/slurm/check_jobs.py $(ARGS)
