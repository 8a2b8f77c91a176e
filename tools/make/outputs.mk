# The tests write results under a locale with decimal commas.
TEST_PACKAGES += locales

# ParaView is too large for `make test`, so only the validation that opens result.xdmf installs it.
ifeq ($(or $(ONLY),xdmf),xdmf)
validate: TEST_PACKAGES += paraview
endif
