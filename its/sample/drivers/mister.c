int mister_init(void)
{
	return 0;
}
