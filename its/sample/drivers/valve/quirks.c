int quirks_init(void)
{
	return 0;
}
