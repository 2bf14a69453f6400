int boot_init(void)
{
	return 0;
}
